package org.cellbench.service.corrections;

import org.cellbench.service.forms.Flash;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/runs/{id}")
@RequiresRole(Role.TECHNICIAN)
record CorrectionPages(Corrections corrections) {
    private static final String BACK = "redirect:/runs/{id}";

    @PostMapping("/battery")
    String nameBattery(@PathVariable long id, @RequestParam String tag, RedirectAttributes flash) {
        return Flash.save(flash, BACK, () -> corrections.name(id, tag));
    }

    @PostMapping("/move")
    String move(
            @PathVariable long id, @RequestParam String tag, @RequestParam String reason, RedirectAttributes flash) {
        return Flash.save(flash, BACK, "run.move.done", () -> corrections.move(id, tag, reason));
    }

    @PostMapping("/void")
    String markVoid(@PathVariable long id, @RequestParam String reason, RedirectAttributes flash) {
        return Flash.save(flash, BACK, () -> corrections.markVoid(id, reason));
    }

    @PostMapping("/restore")
    String restore(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, BACK, () -> corrections.restore(id));
    }

    @PostMapping("/paperwork")
    String changeContext(
            @PathVariable long id,
            @RequestParam String asset,
            @RequestParam String workOrder,
            RedirectAttributes flash) {
        return Flash.save(flash, BACK, () -> corrections.changePaperwork(id, asset, workOrder));
    }
}
