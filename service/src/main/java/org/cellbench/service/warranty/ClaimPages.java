package org.cellbench.service.warranty;

import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequiresRole(Role.VIEWER)
record ClaimPages(Claims claims, Batteries batteries) {

    @GetMapping("/warranty")
    String all(ListQuery query, Model model) {
        model.addAttribute("list", claims.page(query));
        return "planning/warranty";
    }

    @PostMapping("/batteries/{tag}/claim")
    @RequiresRole(Role.MANAGER)
    String settle(
            @PathVariable String tag,
            @RequestParam String outcome,
            @RequestParam String reference,
            @RequestParam String credit,
            RedirectAttributes flash) {
        return Flash.save(
                flash,
                "redirect:" + Formats.batteryPath(tag),
                () -> claims.settle(
                        batteries.require(tag),
                        new Claims.ClaimInput(
                                outcome, reference, FormValues.number("credit", credit, FieldUnit.MONEY))));
    }
}
