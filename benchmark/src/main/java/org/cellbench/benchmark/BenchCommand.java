package org.cellbench.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.benchmark.pages.PagesCommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

@Command(
        name = "bench",
        description = "Measure Cellbench on this computer, with made-up data in a scratch folder.",
        subcommands = {PagesCommand.class, FeedsCommand.class, WorkshopsCommand.class})
public final class BenchCommand implements Callable<Integer> {
    private static final int MAX_TESTERS = 9_000;
    private static final int MAX_SECONDS = 3_600;

    @Option(names = "--json", description = "Print the figures as JSON.")
    boolean json;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "Each throughput is counted for this long, after as long a warm-up. Load tests get half.")
    int seconds = 30;

    @Option(names = "--testers", paramLabel = "N", description = "In the steady load.")
    int testers = 2_000;

    @Option(
            names = "--load-seconds",
            paramLabel = "N",
            description =
                    "The steady load is timed for this long, after a warm-up of up to a minute; 900 shows whether memory stays flat.")
    int loadSeconds = 60;

    @Option(names = "--no-peer", description = "Leave out Mosquitto and Node-RED, and so install nothing.")
    boolean noPeer;

    @Option(names = "--scratch", paramLabel = "DIR", description = "On the disk to be measured (the temporary folder).")
    @Nullable
    Path scratchParent;

    private long lost;
    private long messages;

    @Override
    public Integer call() throws Exception {
        requireWithin("--seconds", seconds, 1, MAX_SECONDS);
        requireWithin("--load-seconds", loadSeconds, 1, MAX_SECONDS);
        requireWithin("--testers", testers, 1, MAX_TESTERS);
        BenchReport report = measure(Duration.ofSeconds(seconds));
        System.out.println(json ? JsonMapper.shared().writeValueAsString(report) : report.text());
        if (report.lost() > 0) {
            throw new IOException(report.lost() + " messages did not reach the database as they were sent");
        }
        return 0;
    }

    public static void requireWithin(String option, int value, int least, int most) throws IOException {
        if (value < least || value > most) {
            throw new IOException(option + " must be from " + least + " to " + most);
        }
    }

    private BenchReport measure(Duration span) throws Exception {
        RunTemplate discharge = RunTemplate.discharge();
        RunTemplate loadTest = RunTemplate.loadTest();
        long copyRate;
        NodeRedPipeline.Figures peer;
        try (Workspace workspace = new Workspace(scratchParent)) {
            BenchmarkDatabase postgres = BenchmarkDatabase.start(workspace);
            System.err.println("Measuring a bare COPY" + (noPeer ? "" : ", then Mosquitto and Node-RED"));
            copyRate = CopyBaseline.messagesPerSecond(
                    postgres, discharge, Math.min(RunTemplate.LONG_RUN_MESSAGES, seconds * 50));
            peer = noPeer ? null : NodeRedPipeline.measure(workspace, postgres, discharge, span);
        }
        try (Workspace workspace = new Workspace(scratchParent)) {
            List<String> testing = ids("testing", ThroughputLoad.TESTERS);
            List<String> discharging = ids("flooding", ThroughputLoad.TESTERS);
            List<String> steady = ids("steady", testers + SteadyLoad.OPEN_PAGES);
            System.err.println("Starting Cellbench");
            CellbenchPipeline pipeline = CellbenchPipeline.start(
                    workspace,
                    Stream.of(testing, discharging, steady)
                            .flatMap(List::stream)
                            .toList());
            Map<String, Long> bytesBefore = pipeline.postgres().vacuumedBytes();

            System.err.println("Measuring load tests");
            ThroughputLoad.Rate tests = measureThroughput(pipeline, testing, loadTest, span.dividedBy(2));
            Map<String, Long> vacuumed = pipeline.postgres().vacuumedBytes();
            Map<String, Long> compacted = pipeline.postgres().compactedBytes();
            var loadTests = new BenchReport.LoadTests(
                    tests.messagesPerSecond() / loadTest.bodies().size(),
                    DiskGrowth.grown(bytesBefore, vacuumed, messages),
                    DiskGrowth.grown(bytesBefore, compacted, messages));
            // What the compacting freed still counts in the whole run's figure.
            vacuumed.forEach((table, bytes) ->
                    bytesBefore.merge(table, compacted.getOrDefault(table, bytes) - bytes, Long::sum));

            System.err.println("Measuring throughput");
            ThroughputLoad.Rate rate = measureThroughput(pipeline, discharging, discharge, span);

            System.err.println("Measuring a steady load of " + testers + " testers");
            SteadyLoad.Figures load = withPool(
                    pipeline,
                    pool -> new SteadyLoad(pipeline, pool, discharge, loadTest)
                            .measure(steady, Duration.ofSeconds(loadSeconds)));
            DiskGrowth disk = DiskGrowth.grown(bytesBefore, pipeline.postgres().vacuumedBytes(), messages);
            return new BenchReport(
                    rate.messagesPerSecond(),
                    peer == null ? null : peer.rate().messagesPerSecond(),
                    load.publishToCommitMs().p99(),
                    lost,
                    disk.bytesPerSample(),
                    messages,
                    copyRate,
                    rate.processorMicrosPerMessage(),
                    disk,
                    loadTests,
                    load,
                    peer,
                    "simulated",
                    "%d %s cores, Java %s"
                            .formatted(
                                    Runtime.getRuntime().availableProcessors(),
                                    System.getProperty("os.arch"),
                                    System.getProperty("java.version")));
        }
    }

    private ThroughputLoad.Rate measureThroughput(
            CellbenchPipeline pipeline, List<String> ids, RunTemplate template, Duration span) throws Exception {
        return withPool(
                pipeline,
                pool -> new ThroughputLoad(pool, template, pipeline.fromNow())
                        .measure(ids, pipeline.testersPassword(), pipeline.mqttPort(), span));
    }

    private interface Phase<T> {
        T measure(TesterPool pool) throws Exception;
    }

    /** Runs one phase with a new pool, and returns once every message that the pool sent has been accounted for. */
    private <T> T withPool(CellbenchPipeline pipeline, Phase<T> phase) throws Exception {
        try (TesterPool pool = new TesterPool()) {
            T figures = phase.measure(pool);
            lost += DeliveryCheck.lost(pipeline.postgres(), pipeline.administrator(), pool);
            messages += pool.messagesSent();
            return figures;
        }
    }

    private static List<String> ids(String prefix, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> prefix + "-" + number)
                .toList();
    }
}
