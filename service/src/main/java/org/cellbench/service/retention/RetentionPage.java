package org.cellbench.service.retention;

import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/retention")
@RequiresRole(value = Role.ADMINISTRATOR, everySite = true)
record RetentionPage(SampleRetention retention) {
    /** With {@code days}, the page says what that setting would remove, and offers to save it. */
    @GetMapping
    String show(@RequestParam(defaultValue = "") String days, Model model) {
        model.addAttribute("inForce", retention.inForce()).addAttribute("days", days);
        try {
            SampleRetention.Policy wanted = SampleRetention.checked(FormValues.number("days", days, FieldUnit.DAYS));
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
                () -> retention.set(SampleRetention.checked(FormValues.number("days", days, FieldUnit.DAYS))));
    }
}
