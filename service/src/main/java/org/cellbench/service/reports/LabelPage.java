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
class LabelPage {
    private final FleetList fleet;
    private final PublicAddress address;

    LabelPage(FleetList fleet, PublicAddress address) {
        this.fleet = fleet;
        this.address = address;
    }

    @GetMapping("/labels")
    String choose(ListQuery query, Model model) {
        model.addAttribute(
                        "list",
                        fleet.page(query).without("task", "verdict", "ccaShare", "capacity", "tested", "health"))
                .addAttribute("most", LabelSheets.MOST_LABELS)
                .addAttribute("url", address.url())
                .addAttribute("onlyHere", address.isOnlyThisComputer());
        return "reports/labels";
    }
}
