package org.cellbench.service.setup;

import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runs.SampleRetention;
import org.cellbench.service.support.FieldUnit;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.support.Typed;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/retention")
@Needs(value = Role.ADMINISTRATOR, everySite = true)
class RetentionPage {
    private final SampleRetention retention;

    RetentionPage(SampleRetention retention) {
        this.retention = retention;
    }

    /** With {@code days}, it says what that would remove, and offers to set it. */
    @GetMapping
    String show(@RequestParam(defaultValue = "") String days, Model model) {
        model.addAttribute("inForce", retention.inForce()).addAttribute("days", days);
        try {
            SampleRetention.Policy wanted = SampleRetention.checked(Typed.number("days", days, FieldUnit.DAYS));
            if (wanted.sampleDays() != null) {
                model.addAttribute("wanted", wanted).addAttribute("affected", retention.wouldRemove(wanted));
            }
        } catch (RefusedException e) {
            model.addAttribute(Flash.PROBLEM, e.explanation());
        }
        return "setup/retention";
    }

    @PostMapping
    String set(@RequestParam(defaultValue = "") String days, RedirectAttributes flash) {
        return Flash.save(
                flash,
                "redirect:/setup/retention",
                () -> retention.set(SampleRetention.checked(Typed.number("days", days, FieldUnit.DAYS))));
    }
}
