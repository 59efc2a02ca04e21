package org.cellbench.service.alerts;

import static java.util.Objects.requireNonNullElse;

import org.cellbench.service.forms.Flash;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/alerts")
@RequiresRole(Role.VIEWER)
record AlertPages(Alerts alerts) {
    @GetMapping
    String all(ListQuery query, Model model) {
        model.addAttribute("lastId", alerts.lastId())
                .addAttribute("list", alerts.page(query))
                .addAttribute("states", Alerts.State.values())
                .addAttribute(
                        "state", requireNonNullElse(query.choice("state", Alerts.State.values()), Alerts.State.NEW));
        return "alerts/list";
    }

    @PostMapping("/{id}/acknowledge")
    @RequiresRole(Role.TECHNICIAN)
    String acknowledge(@PathVariable long id, ListQuery query, RedirectAttributes flash) {
        return Flash.attempt(
                flash,
                backTo(query),
                () -> Messages.of("alert.ack.done", alerts.acknowledge(id).about()));
    }

    @PostMapping("/acknowledge")
    @RequiresRole(Role.TECHNICIAN)
    String acknowledgeAll(@RequestParam long lastId, ListQuery query, RedirectAttributes flash) {
        return Flash.save(flash, backTo(query), () -> alerts.acknowledgeAll(query, lastId));
    }

    private static String backTo(ListQuery query) {
        return "redirect:/alerts"
                + query.only("q", "site", "kind", "state", "sort").queryString();
    }
}
