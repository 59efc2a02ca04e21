package org.cellbench.service.ingest;

import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.ADMINISTRATOR)
class SetAsidePage {
    private final SetAsideList list;

    SetAsidePage(SetAsideList list) {
        this.list = list;
    }

    @GetMapping("/setup/set-aside")
    String all(ListQuery query, Model model) {
        model.addAttribute("list", list.page(query));
        return "setup/set-aside";
    }
}
