package org.cellbench.service.rules;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** A group of settings that has versions: the thresholds, or one chemistry's charge profile. */
public record RuleSet(String name, List<Setting> settings, List<Order> orders) {
    /** Two settings of which the first may not exceed the second. */
    record Order(String lower, String higher) {}

    static RuleSet named(String name) {
        return ThresholdPolicy.RULE_SET.name().equals(name) ? ThresholdPolicy.RULE_SET : ofChemistry(name);
    }

    static RuleSet ofChemistry(String code) {
        return Chemistry.fromCode(code)
                .map(ChargeProfile::ruleSet)
                .orElseThrow(() -> RefusedException.notFound("battery.error.chemistry", Chemistry.allCodes()));
    }

    Version builtIn() {
        Map<String, Double> usual = new LinkedHashMap<>();
        settings.forEach(setting -> usual.put(setting.name(), setting.usual()));
        return new Version(name, 1, usual, null, null);
    }

    /** A setting that {@code changes} leaves out keeps its value. */
    Map<String, Double> checked(Version present, Map<String, @Nullable Double> changes) {
        InputCheck check = new InputCheck();
        Map<String, Double> values = new LinkedHashMap<>();
        settings.forEach(each -> values.put(
                each.name(), each.checked(changes.getOrDefault(each.name(), present.get(each.name())), check)));
        changes.keySet().stream()
                .filter(key -> !values.containsKey(key))
                .forEach(key -> check.problem(key, "rules.error.unknownSetting", key));
        check.refuseIfAny();
        for (Order order : orders) {
            if (requireNonNull(values.get(order.lower())) > requireNonNull(values.get(order.higher()))) {
                check.problem(
                        order.lower(),
                        "rules.error.order",
                        Messages.of("rule." + order.lower()),
                        Messages.of("rule." + order.higher()));
            }
        }
        check.refuseIfAny();
        return values;
    }
}
