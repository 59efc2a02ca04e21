package org.cellbench.service.ingest;

import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.ADMINISTRATOR)
record SetAsidePage(SetAsideList list) {
    @GetMapping("/setup/set-aside")
    String all(ListQuery query, Model model) {
        model.addAttribute("list", list.page(query));
        return "setup/set-aside";
    }
}
