package org.cellbench.service.rules;

import java.security.Principal;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.support.Typed;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/rules/{name}")
@Needs(Role.VIEWER)
class RulePages {
    private final Rules rules;
    private final VersionList versions;

    RulePages(Rules rules, VersionList versions) {
        this.rules = rules;
        this.versions = versions;
    }

    @GetMapping
    String show(@PathVariable String name, ListQuery query, Model model) {
        Subject subject = Subject.named(name);
        Version inForce = rules.inForce(subject);
        Map<String, String> typed = new HashMap<>();
        subject.settings()
                .forEach(setting ->
                        typed.put(setting.name(), Typed.shown(inForce.get(setting.name()), setting.fieldUnit())));
        model.asMap().putIfAbsent("typed", typed);
        model.addAttribute("subject", subject)
                .addAttribute("isProfile", !subject.equals(Policy.SUBJECT))
                .addAttribute("chemistries", Chemistry.values())
                .addAttribute("inForce", inForce)
                .addAttribute("list", versions.page(query.with("of", subject.name())));
        return "rules/edit";
    }

    @PostMapping
    @Needs(value = Role.MANAGER, everySite = true)
    String save(
            @PathVariable String name,
            @RequestParam Map<String, String> typed,
            Principal user,
            Model model,
            RedirectAttributes flash) {
        Subject subject = Subject.named(name);
        Map<String, @Nullable Double> changes = new HashMap<>();
        InputCheck check = new InputCheck();
        subject.settings()
                .forEach(setting -> changes.put(
                        setting.name(), check.typed(setting.name(), typed.get(setting.name()), setting.fieldUnit())));
        try {
            check.refuseIfAny();
            int version = rules.save(subject, changes, user.getName()).version();
            flash.addFlashAttribute(Flash.NOTICE, Words.of("rules.versionIsInForceEarlier", version));
            return "redirect:/setup/rules/{name}";
        } catch (RefusedException e) {
            model.addAttribute("refusal", e).addAttribute("typed", typed);
            return show(name, ListQuery.ALL, model);
        }
    }
}
