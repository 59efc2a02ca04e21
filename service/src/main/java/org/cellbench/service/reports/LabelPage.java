package org.cellbench.service.reports;

import org.cellbench.service.fleet.FleetList;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.web.PublicAddress;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.VIEWER)
record LabelPage(FleetList fleet, PublicAddress address) {
    @GetMapping("/labels")
    String choose(ListQuery query, Model model) {
        model.addAttribute(
                        "list",
                        fleet.page(query).without("task", "verdict", "ccaShare", "capacity", "tested", "health"))
                .addAttribute("most", LabelSheets.MAX_LABELS)
                .addAttribute("url", address.url())
                .addAttribute("onlyHere", address.isOnlyThisComputer());
        return "reports/labels";
    }
}
