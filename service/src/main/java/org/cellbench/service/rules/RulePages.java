package org.cellbench.service.rules;

import java.util.HashMap;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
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
@RequiresRole(Role.VIEWER)
record RulePages(Rules rules, VersionList versions) {
    @GetMapping
    String show(@PathVariable String name, ListQuery query, Model model) {
        RuleSet ruleSet = RuleSet.named(name);
        Version inForce = rules.inForce(ruleSet);
        Map<String, String> typed = new HashMap<>();
        ruleSet.settings()
                .forEach(setting ->
                        typed.put(setting.name(), FormValues.shown(inForce.get(setting.name()), setting.fieldUnit())));
        model.asMap().putIfAbsent("typed", typed);
        model.addAttribute("subject", ruleSet)
                .addAttribute("isProfile", !ruleSet.equals(ThresholdPolicy.RULE_SET))
                .addAttribute("chemistries", Chemistry.values())
                .addAttribute("inForce", inForce)
                .addAttribute("list", versions.page(query.with("of", ruleSet.name())));
        return "rules/edit";
    }

    @PostMapping
    @RequiresRole(value = Role.MANAGER, everySite = true)
    String save(
            @PathVariable String name, @RequestParam Map<String, String> typed, Model model, RedirectAttributes flash) {
        RuleSet ruleSet = RuleSet.named(name);
        Map<String, @Nullable Double> changes = new HashMap<>();
        InputCheck check = new InputCheck();
        ruleSet.settings()
                .forEach(setting -> changes.put(
                        setting.name(), check.typed(setting.name(), typed.get(setting.name()), setting.fieldUnit())));
        try {
            check.refuseIfAny();
            int version = rules.save(ruleSet, changes).version();
            flash.addFlashAttribute(Flash.NOTICE, Messages.of("rules.save.done", version));
            return "redirect:/setup/rules/{name}";
        } catch (RefusedException e) {
            model.addAttribute("refusal", e).addAttribute("typed", typed);
            return show(name, ListQuery.ALL, model);
        }
    }
}
