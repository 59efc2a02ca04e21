package org.cellbench.service.inventory;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryTags;
import org.cellbench.service.results.RunGrader;
import org.cellbench.service.runs.TypedRuns;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Stores the results of a spreadsheet, a part in each transaction, so that nothing waits for the whole file. After a
 * failure, importing the file again adds the rest.
 */
@Component
record ResultWriter(
        Batteries batteries, RunGrader grader, TransactionTemplate transaction, JdbcClient jdbc, AuditLog audit) {
    private static final int LINES_AT_ONCE = 2_000;

    void write(List<ResultLine> lines, String fileName, BiConsumer<Integer, Integer> progress) {
        List<ResultLine> ordered = inOrder(lines);
        Set<Long> auditedSites = new HashSet<>();
        for (int from = 0; from < ordered.size(); from += LINES_AT_ONCE) {
            progress.accept(from, ordered.size());
            List<ResultLine> part = ordered.subList(from, Math.min(ordered.size(), from + LINES_AT_ONCE));
            transaction.executeWithoutResult(status -> writePart(part, fileName, auditedSites));
        }
        progress.accept(ordered.size(), ordered.size());
    }

    /**
     * A battery's results stay together, so that its standing is worked out once, from all of them. Results of the same
     * time keep the order of the file, which may have the newest first.
     */
    private static List<ResultLine> inOrder(List<ResultLine> lines) {
        Map<String, List<ResultLine>> byBattery = lines.stream()
                .collect(Collectors.groupingBy(
                        line -> BatteryTags.newKeyOf(line.tag()), LinkedHashMap::new, Collectors.toList()));
        Comparator<ResultLine> byTime =
                Comparator.comparing(line -> line.soundRun().at());
        int rises = byBattery.values().stream()
                .mapToInt(own -> Integer.signum(byTime.compare(own.get(own.size() - 1), own.get(0))))
                .sum();
        Comparator<ResultLine> order = byTime.thenComparingInt(line -> rises < 0 ? -line.line() : line.line());
        return byBattery.values().stream()
                .flatMap(own -> own.stream().sorted(order))
                .toList();
    }

    private void writePart(List<ResultLine> part, String fileName, Set<Long> auditedSites) {
        // A plan that was cached while a table was small would scan it for every row that is added.
        jdbc.sql("SET LOCAL enable_seqscan = off; DISCARD PLANS").update();
        Map<String, Battery> byTag =
                batteries.findAll(part.stream().map(ResultLine::tag).distinct().toList());
        grader.addTyped(
                part.stream()
                        .map(line -> new TypedRuns.OfBattery(
                                Optional.ofNullable(byTag.get(line.tag()))
                                        .orElseGet(() -> batteries.require(line.tag()))
                                        .id(),
                                line.soundRun()))
                        .toList(),
                fileName);
        byTag.values().stream()
                .map(Battery::site)
                .filter(site -> auditedSites.add(site.id()))
                .forEach(site -> audit.record(AuditAction.ADDED, site.auditTarget(AuditTarget.Thing.IMPORT, fileName)));
    }
}
