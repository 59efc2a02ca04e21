package org.cellbench.service.rules;

import java.util.List;
import java.util.Map;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@RequiresRole(Role.VIEWER)
record RuleApi(Rules rules) {
    /** {@code versions} are newest first, and the first is in force. */
    record RulesJson(List<Setting> bounds, List<Version> versions) {}

    @GetMapping("/thresholds")
    RulesJson thresholds() {
        return json(ThresholdPolicy.RULE_SET);
    }

    @PutMapping("/thresholds")
    @RequiresRole(value = Role.MANAGER, everySite = true)
    Version changeThresholds(@RequestBody Map<String, @Nullable Double> changes) {
        return rules.save(ThresholdPolicy.RULE_SET, changes);
    }

    @GetMapping("/charge-profiles/{chemistry}")
    RulesJson chargeProfile(@PathVariable String chemistry) {
        return json(RuleSet.ofChemistry(chemistry));
    }

    @PutMapping("/charge-profiles/{chemistry}")
    @RequiresRole(value = Role.MANAGER, everySite = true)
    Version changeChargeProfile(@PathVariable String chemistry, @RequestBody Map<String, @Nullable Double> changes) {
        return rules.save(RuleSet.ofChemistry(chemistry), changes);
    }

    private RulesJson json(RuleSet ruleSet) {
        return new RulesJson(ruleSet.settings(), rules.history(ruleSet));
    }
}
