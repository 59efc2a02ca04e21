package org.cellbench.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The figures that the benchmark measured. These fields are its JSON, and docs/performance.md says how each is measured.
 *
 * @param lost how many of the {@code messages} were lost, doubled or changed
 * @param bytesPerSample the growth of the whole database, measured once every run has ended
 */
record BenchReport(
        long messagesPerSecond,
        @Nullable Long peerMessagesPerSecond,
        @Nullable Double p99Ms,
        long lost,
        double bytesPerSample,
        long messages,
        long copyMessagesPerSecond,
        Map<String, Long> processorMicrosPerMessage,
        DiskGrowth disk,
        LoadTests loadTests,
        SteadyLoad.Figures steadyLoad,
        NodeRedPipeline.@Nullable Figures peer,
        String data,
        String computer) {

    record LoadTests(long perSecond, DiskGrowth disk, DiskGrowth compacted) {}

    String text() {
        List<String> lines = new ArrayList<>(List.of("With " + data + " data, on " + computer, ""));
        lines.add("Throughput, " + ThroughputLoad.TESTERS + " testers");
        lines.add(line("Cellbench", rate(messagesPerSecond, processorMicrosPerMessage)));
        lines.add(line(
                "Mosquitto and Node-RED",
                peer == null
                        ? "not measured"
                        : rate(peer.rate().messagesPerSecond(), peer.rate().processorMicrosPerMessage()) + "; "
                                + peer.lost() + " lost"));
        lines.add(line("A bare COPY", "%,d messages/s", copyMessagesPerSecond));
        if (peerMessagesPerSecond != null) {
            lines.add(
                    line("Cellbench over the peer", "%.2f times", (double) messagesPerSecond / peerMessagesPerSecond));
        }
        lines.add(line("Its share of a bare COPY", "%.0f %%", 100.0 * messagesPerSecond / copyMessagesPerSecond));
        lines.add(line("Load tests, judged", "%,d a second", loadTests.perSecond()));
        lines.add("");
        lines.add(String.format(
                Locale.ROOT, "Steady load, %,d testers for %d s", steadyLoad.testers(), steadyLoad.seconds()));
        lines.add(line("Offered", rate(steadyLoad.messagesPerSecond(), steadyLoad.processorMicrosPerMessage())));
        lines.add(delay("Publish to commit", steadyLoad.publishToCommitMs()));
        lines.add(delay("A sample to its page", steadyLoad.sampleToPageMs()));
        lines.add(delay("A run's end to its verdict", steadyLoad.endToVerdictMs()));
        lines.add(delay("Stop to its tester", steadyLoad.stopToTesterMs()));
        lines.add(memory("Edge agent, resident", steadyLoad.edgeMb()));
        lines.add(memory("Service, resident", steadyLoad.serviceMb()));
        lines.add("");
        lines.add("Disk, indexes included");
        lines.add(line("All runs", disk.text()));
        lines.add(line("Load tests alone", loadTests.disk().text()));
        lines.add(line("The same, compacted", loadTests.compacted().text()));
        if (peer != null) {
            lines.add(line("Mosquitto and Node-RED", peer.disk().text()));
        }
        lines.add("");
        lines.add(String.format(Locale.ROOT, "Lost: %,d of %,d messages", lost, messages));
        return String.join("\n", lines);
    }

    static String rate(long perSecond, Map<String, Long> micros) {
        return String.format(Locale.ROOT, "%,d messages/s; processor microseconds each: ", perSecond)
                + micros.entrySet().stream()
                        .map(part -> part.getKey() + " " + part.getValue())
                        .collect(Collectors.joining(", "));
    }

    static String delay(String name, Delay ms) {
        return line(name, "%s", ms.text());
    }

    private static String memory(String name, SteadyLoad.Memory mb) {
        return line(
                name,
                "%d MB at first, %d half-way, %d at the end; at most %d",
                mb.first(),
                mb.middle(),
                mb.last(),
                mb.most());
    }

    static String line(String name, String format, @Nullable Object... values) {
        return String.format("  %-30s", name) + String.format(Locale.ROOT, format, values);
    }
}
