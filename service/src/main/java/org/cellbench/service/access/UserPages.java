package org.cellbench.service.access;

import java.security.Principal;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.support.Flash;
import org.cellbench.service.words.Words;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/users")
class UserPages {
    private final Users users;
    private final UserList list;

    UserPages(Users users, UserList list) {
        this.users = users;
        this.list = list;
    }

    @GetMapping
    String all(ListQuery query, Model model) {
        model.addAttribute("list", list.page(query));
        return "setup/users";
    }

    @PostMapping
    String add(@RequestParam String name, Model model) {
        Flash.showSecret(
                model, Users.newPassword(), password -> Words.of("account.passwordOf", users.add(name, password)));
        return all(ListQuery.ALL, model);
    }

    @PostMapping("/{name}/password")
    String newPassword(@PathVariable String name, Principal user, Model model) {
        Flash.showSecret(
                model,
                Users.newPassword(),
                password -> Words.of("account.passwordOf", users.resetPassword(name, password, user.getName())));
        return all(ListQuery.ALL, model);
    }

    @PostMapping("/{name}/remove")
    String remove(@PathVariable String name, Principal user, RedirectAttributes flash) {
        return Flash.save(flash, "redirect:/setup/users", () -> users.remove(name, user.getName()));
    }
}
