package org.cellbench.service.setup;

import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.ADMINISTRATOR)
record AuditPage(AuditList list) {

    @GetMapping("/setup/audit")
    String all(ListQuery query, Model model) {
        model.addAttribute("list", list.page(query));
        return "setup/audit";
    }
}
