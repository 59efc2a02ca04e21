package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.cellbench.protocol.TesterCommand;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Each tester sends a message and a status every second, as the firmware does. One in twenty makes load tests, and the
 * rest make long discharges. A few more are started from bench pages, and a Stop is sent at regular intervals.
 */
final class SteadyLoad {
    static final int OPEN_PAGES = 5;

    private static final int ONE_IN_MAKES_LOAD_TESTS = 20;
    private static final long TICK_MS = 5;
    private static final long STOP_EVERY_MS = 500;
    /** A Stop whose run has just ended is rightly dropped, so none is pressed this close to an end. Every other must arrive. */
    private static final int STOP_MARGIN_MESSAGES = 5;

    private static final long MEMORY_EVERY_MS = 1_000;
    private static final long MAX_WARM_UP_MS = 60_000;
    /** Testers come on line over this many seconds, and nothing is timed until all their runs have begun. */
    private static final int RAMP_S = 10;

    /** Delays in milliseconds. They are null if nothing was timed. */
    record Delay(
            int count,
            @Nullable Double p50,
            @Nullable Double p95,
            @Nullable Double p99,
            @Nullable Double most) {
        static Delay of(Timings timings) {
            return timings.count() == 0
                    ? new Delay(0, null, null, null, null)
                    : new Delay(
                            timings.count(),
                            timings.percentileMs(50),
                            timings.percentileMs(95),
                            timings.percentileMs(99),
                            timings.percentileMs(100));
        }
    }

    /** Resident memory in millions of bytes. */
    record Memory(long first, long middle, long last, long most) {
        static Memory of(List<Long> readings) {
            return new Memory(
                    readings.get(0),
                    readings.get(readings.size() / 2),
                    readings.get(readings.size() - 1),
                    readings.stream().mapToLong(each -> each).max().orElseThrow());
        }
    }

    record Figures(
            int testers,
            long seconds,
            long messagesPerSecond,
            Delay publishToCommitMs,
            Delay sampleToPageMs,
            Delay endToVerdictMs,
            Delay stopToTesterMs,
            Memory edgeMb,
            Memory serviceMb,
            Map<String, Long> processorMicrosPerMessage) {}

    private final CellbenchPipeline pipeline;
    private final TesterPool pool;
    private final RunTemplate discharge;
    private final RunTemplate loadTest;
    private final Map<String, Long> stopPressedNanos = new ConcurrentHashMap<>();
    private final Timings stops = new Timings();
    private volatile boolean timing = true;
    // Only the event loop uses these fields.
    private long beganNanos;
    private long turnsTaken;

    SteadyLoad(CellbenchPipeline pipeline, TesterPool pool, RunTemplate discharge, RunTemplate loadTest) {
        this.pipeline = pipeline;
        this.pool = pool;
        this.discharge = discharge;
        this.loadTest = loadTest;
    }

    /** The first {@link #OPEN_PAGES} of the ids wait to be started from a page. */
    Figures measure(List<String> ids, Duration span) throws Exception {
        long committedBefore = pipeline.committed();
        pool.connect(ids, pipeline.testersPassword(), pipeline.mqttPort(), tester -> {}, this::handleCommand);
        pool.run(() -> beganNanos = System.nanoTime());
        Runnable stopPacing = pool.every(TICK_MS, this::pace);
        Await.untilOrFail("each tester's status", Duration.ofSeconds(2), () -> pipeline.testersOnline() == ids.size());

        Await.until(
                Duration.ofSeconds(1),
                () -> pool.messagesSent() - (pipeline.committed() - committedBefore) < ids.size());

        CommitLatencyProbe commits = new CommitLatencyProbe(pipeline.postgres(), pool);
        PageLatencyProbe pages = new PageLatencyProbe(pipeline.administrator(), pool, () -> timing);
        List<Long> edgeMb = new ArrayList<>();
        List<Long> serviceMb = new ArrayList<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<?>> work = new ArrayList<>(List.of(
                    () -> commits.watchWhile(() -> timing), () -> pressStops(ids.subList(OPEN_PAGES, ids.size()))));
            ids.subList(0, OPEN_PAGES).forEach(id -> work.add(() -> pages.repeatLoadTests(id)));
            List<? extends Future<?>> watchers =
                    work.stream().map(threads::submit).toList();
            Thread.sleep(Math.min(span.toMillis(), MAX_WARM_UP_MS));
            List.of(commits.timings, pages.samples, pages.verdicts, stops).forEach(Timings::clear);
            ProcessorTime time = new ProcessorTime(pipeline.processes());
            long sentBefore = pool.messagesSent();
            long fromNanos = System.nanoTime();
            while (System.nanoTime() - fromNanos < span.toNanos()
                    && watchers.stream().noneMatch(Future::isDone)) {
                edgeMb.add(Math.round(pipeline.edge().residentMb()));
                serviceMb.add(Math.round(pipeline.service().residentMb()));
                Thread.sleep(MEMORY_EVERY_MS);
            }
            long messages = pool.messagesSent() - sentBefore;
            long rate = Math.round(messages * 1e9 / (System.nanoTime() - fromNanos));
            Map<String, Long> micros = time.perMessage(messages);
            timing = false;
            for (Future<?> watcher : watchers) {
                watcher.get();
            }
            stopPacing.run();
            pool.run(() -> pool.testers.forEach(SimulatedTester::end));
            return new Figures(
                    ids.size() - OPEN_PAGES,
                    span.toSeconds(),
                    rate,
                    Delay.of(commits.timings),
                    Delay.of(pages.samples),
                    Delay.of(pages.verdicts),
                    Delay.of(stops),
                    Memory.of(edgeMb),
                    Memory.of(serviceMb),
                    micros);
        } catch (ExecutionException e) {
            throw new IOException("the steady load failed: " + e.getCause(), e);
        } finally {
            timing = false;
            stopPacing.run();
            threads.shutdownNow();
        }
    }

    /** Sends by the clock, so that a slow pipeline is offered the same load as a fast one. */
    private void pace() {
        int count = pool.testers.size();
        long due = (System.nanoTime() - beganNanos) / 1_000 * count / 1_000_000;
        for (; turnsTaken < due; turnsTaken++) {
            int index = (int) (turnsTaken % count);
            if (turnsTaken / count >= index / ONE_IN_MAKES_LOAD_TESTS % RAMP_S) {
                takeTurn(index);
            }
        }
    }

    private void takeTurn(int index) {
        SimulatedTester tester = pool.testers.get(index);
        if (tester.isRunning()) {
            tester.publishNext();
        } else if (index >= OPEN_PAGES) {
            RunTemplate template = index % ONE_IN_MAKES_LOAD_TESTS == 0 ? loadTest : discharge;
            tester.start(template, ThroughputLoad.lengthOfNextRun(template, tester), null);
        }
        tester.publishStatus();
    }

    /** A Stop is only timed and confirmed: the run goes on, so that the load stays the same. */
    private void handleCommand(SimulatedTester tester, byte[] json) {
        JsonNode command = JsonMapper.shared().readTree(json);
        if (command.path("type").asString().equals(TesterCommand.START) && !tester.isRunning()) {
            tester.start(loadTest, loadTest.bodies().size(), command.path("id").asString());
        }
        tester.accept(command.path("id").asString());
        Long pressedNanos = stopPressedNanos.remove(tester.id);
        if (pressedNanos != null) {
            stops.addNanos(System.nanoTime() - pressedNanos);
        }
    }

    private int pressStops(List<String> ids) throws IOException, InterruptedException {
        Random random = new Random(1);
        while (timing) {
            String id = ids.get(random.nextInt(ids.size()));
            SentRun run = pool.latestRunOf(id);
            if (run == null || !run.isNearAnEnd(STOP_MARGIN_MESSAGES)) {
                stopPressedNanos.put(id, System.nanoTime());
                pipeline.administrator()
                        .post("/api/v1/testers/" + id + "/commands", Map.of("type", TesterCommand.STOP));
            }
            Await.untilOrFail("a Stop", Duration.ofMillis(STOP_EVERY_MS), stopPressedNanos::isEmpty);
        }
        return stops.count();
    }
}
