package org.cellbench.service.access;

import org.cellbench.service.forms.Flash;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/users")
@RequiresRole(Role.ADMINISTRATOR)
record UserPages(
        Users users, ApiTokens tokens, Sites sites, UserList list, OpenIdProvider provider, NewSecretForms secrets) {
    private static final String BACK = "redirect:/setup/users/{name}";

    @ModelAttribute
    void choices(Model model) {
        model.addAttribute("sites", sites.all()).addAttribute("roles", Role.values());
    }

    @GetMapping
    String all(ListQuery query, Model model) {
        model.addAttribute("list", list.page(query)).addAttribute("singleSignOn", provider.isSet());
        return "setup/users";
    }

    @PostMapping
    String add(
            @RequestParam String name,
            Users.Grant grant,
            @RequestParam(defaultValue = "false") boolean singleSignOn,
            Model model,
            RedirectAttributes flash) {
        if (singleSignOn) {
            return Flash.save(flash, "redirect:/setup/users", () -> users.add(name, grant, null));
        }
        secrets.show(
                model,
                Passwords.generate(),
                password -> Messages.of("user.secret.title", users.add(name, grant, password)));
        return all(ListQuery.ALL, model);
    }

    @GetMapping("/{name}")
    String one(@PathVariable String name, Model model) {
        Users.Summary user = users.require(name);
        model.addAttribute("user", user).addAttribute("tokens", tokens.of(user.name()));
        return "setup/user";
    }

    @PostMapping("/{name}")
    String change(@PathVariable String name, Users.Grant grant, RedirectAttributes flash) {
        return Flash.save(flash, BACK, () -> users.change(name, grant));
    }

    @PostMapping("/{name}/password")
    String newPassword(@PathVariable String name, Model model) {
        secrets.show(
                model,
                Passwords.generate(),
                password -> Messages.of("user.secret.title", users.resetPassword(name, password)));
        return one(name, model);
    }

    @PostMapping("/{name}/tokens/{id}/revoke")
    String revokeToken(@PathVariable String name, @PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, BACK, () -> tokens.revoke(users.require(name).name(), id));
    }

    @PostMapping("/{name}/remove")
    String remove(@PathVariable String name, RedirectAttributes flash) {
        return Flash.save(flash, "redirect:/setup/users", () -> users.remove(name));
    }
}
