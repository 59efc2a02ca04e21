package org.cellbench.service.rules;

import static java.util.Objects.requireNonNullElse;

import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Component;

/** Every version of one subject, with what it changed. */
@Component
@RequiresRole(Role.VIEWER)
record VersionList(Rules rules, Sites sites) implements ListDefinition<VersionList.Entry> {
    record Entry(Version version, String changes) {}

    @Override
    public String name() {
        return "rule-versions";
    }

    @Override
    public List<Column<Entry>> columns() {
        ZoneId zone = sites.homeZone();
        return List.of(
                Column.number(
                        "version",
                        "rules.column.version",
                        0,
                        "",
                        entry -> entry.version().version()),
                Column.of(
                        "saved",
                        "rules.column.saved",
                        entry -> Cell.dateTime(entry.version().savedAt(), zone)),
                Column.<Entry>text(
                                "by",
                                "rules.column.author",
                                entry -> entry.version().savedBy())
                        .notOnPhones(),
                Column.text("changes", "rules.column.changes", Entry::changes));
    }

    @Override
    public Rows<Entry> rows(ListQuery query) {
        RuleSet ruleSet = RuleSet.named(requireNonNullElse(query.text("of"), ThresholdPolicy.RULE_SET.name()));
        List<Version> history = rules.history(ruleSet);
        List<Entry> entries = IntStream.range(0, history.size())
                .mapToObj(i -> new Entry(
                        history.get(i),
                        i + 1 < history.size()
                                ? changes(ruleSet, history.get(i + 1), history.get(i))
                                : Messages.of("rules.version.builtIn")))
                .toList();
        return new InMemoryRows<>(entries, columns(), query);
    }

    private static String changes(RuleSet ruleSet, Version before, Version after) {
        return ruleSet.settings().stream()
                .filter(each -> before.get(each.name()) != after.get(each.name()))
                .map(each -> each.label() + ": " + Formats.plain(before.get(each.name())) + " → "
                        + Formats.amount(after.get(each.name()), each.unit()).replaceFirst("\u00a0$", ""))
                .collect(Collectors.joining("; "));
    }
}
