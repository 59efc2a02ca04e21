package org.cellbench.service.rules;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;

/** What has versions: the thresholds, or one chemistry's charge profile. */
public record Subject(String name, List<Setting> settings, List<Order> orders) {
    /** Two settings of which the first may not pass the second. */
    record Order(String lower, String higher) {}

    static Subject named(String name) {
        return Policy.SUBJECT.name().equals(name) ? Policy.SUBJECT : ofChemistry(name);
    }

    static Subject ofChemistry(String code) {
        return Chemistry.fromCode(code)
                .map(ChargeProfile::subject)
                .orElseThrow(
                        () -> RefusedException.notFound(Words.of("common.chemistryMustBeOne", Chemistry.allCodes())));
    }

    Version builtIn() {
        Map<String, Double> usual = new LinkedHashMap<>();
        settings.forEach(setting -> usual.put(setting.name(), setting.usual()));
        return new Version(name, 1, usual, null, null);
    }

    /** What {@code changes} leaves out stays as it is. */
    Map<String, Double> checked(Version present, Map<String, @Nullable Double> changes) {
        InputCheck check = new InputCheck();
        Map<String, Double> values = new LinkedHashMap<>();
        settings.forEach(each -> values.put(
                each.name(), each.checked(changes.getOrDefault(each.name(), present.get(each.name())), check)));
        changes.keySet().stream()
                .filter(key -> !values.containsKey(key))
                .forEach(key -> check.problem(key, Words.of("rules.thereIsNoSetting", key)));
        check.refuseIfAny();
        for (Order order : orders) {
            if (requireNonNull(values.get(order.lower())) > requireNonNull(values.get(order.higher()))) {
                check.problem(
                        order.lower(),
                        Words.of(
                                "rules.cannotBeMoreThan",
                                Words.of("rule." + order.lower()),
                                Words.of("rule." + order.higher())));
            }
        }
        check.refuseIfAny();
        return values;
    }
}
