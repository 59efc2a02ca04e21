package org.cellbench.benchmark;

import static org.cellbench.benchmark.BenchReport.delay;
import static org.cellbench.benchmark.BenchReport.line;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The figures of {@code bench workshops}. These fields are its JSON, and docs/performance.md says how each is measured.
 *
 * @param catchingUp from the reconnection until every agent has sent what it held of the last two minutes
 * @param draining from then until the whole backlog is stored
 */
record WorkshopsReport(
        int agents,
        int testers,
        int replicas,
        int backlogMinutes,
        Phase steady,
        Phase catchingUp,
        Phase draining,
        long servicePeakMb,
        long lost,
        long messages,
        String data) {
    /** The delays are of live messages, live tests and Stops that began in the phase. */
    record Phase(
            long seconds,
            long messagesPerSecond,
            Delay publishToCommitMs,
            Delay endToVerdictMs,
            Delay stopToAgentMs,
            long refusedBatches,
            Map<String, Long> processorMicrosPerMessage) {
        List<String> lines(String title) {
            return List.of(
                    "",
                    title + ", for " + seconds + " s",
                    line("Stored", "%s", BenchReport.rate(messagesPerSecond, processorMicrosPerMessage)),
                    delay("A live message to its commit", publishToCommitMs),
                    delay("A run's end to its verdict", endToVerdictMs),
                    delay("Stop to its edge agent", stopToAgentMs),
                    line("Batches asked to wait", "%,d", refusedBatches));
        }
    }

    String text() {
        List<String> lines = new ArrayList<>(List.of(String.format(
                Locale.ROOT, "%,d %s edge agents with %,d testers, and %d replicas", agents, data, testers, replicas)));
        lines.addAll(steady.lines("Steady load"));
        lines.addAll(catchingUp.lines("Catching up after " + backlogMinutes + " minutes away"));
        lines.addAll(draining.lines("Draining the backlog"));
        lines.add("");
        lines.add("A replica took at most " + servicePeakMb + " MB");
        lines.add(String.format(Locale.ROOT, "Lost: %,d of %,d messages", lost, messages));
        return String.join("\n", lines);
    }
}
