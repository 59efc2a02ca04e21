package org.cellbench.cli.bench;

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
 * Testers that each send a message and a status every second, as the firmware does. One in twenty makes load tests, and
 * the rest long discharges. A few more are started from bench pages, and someone keeps pressing Stop.
 */
final class SteadyLoad {
    static final int OPEN_PAGES = 5;

    private static final int ONE_IN_MAKES_LOAD_TESTS = 20;
    private static final long TICK_MS = 5;
    private static final long STOP_EVERY_MS = 500;
    private static final long MEMORY_EVERY_MS = 1_000;
    private static final long LONGEST_WARM_UP_MS = 60_000;
    /** Testers come on line over this long, and nothing is timed until all their runs have begun. */
    private static final int RAMP_S = 10;

    /** In milliseconds, and null if there was none. */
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

    /** Resident, in millions of bytes. */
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

    private final Pipeline pipeline;
    private final Crowd crowd;
    private final Script discharge;
    private final Script loadTest;
    private final Map<String, Long> stopPressedNanos = new ConcurrentHashMap<>();
    private final Timings stops = new Timings();
    private volatile boolean timing = true;
    // These belong to the event loop.
    private long beganNanos;
    private long turnsTaken;

    SteadyLoad(Pipeline pipeline, Crowd crowd, Script discharge, Script loadTest) {
        this.pipeline = pipeline;
        this.crowd = crowd;
        this.discharge = discharge;
        this.loadTest = loadTest;
    }

    /** The first {@link #OPEN_PAGES} of the ids wait to be started from a page. */
    Figures measure(List<String> ids, Duration span) throws Exception {
        long committedBefore = pipeline.committed();
        crowd.connect(ids, pipeline.testersPassword(), pipeline.mqttPort(), tester -> {}, this::obey);
        crowd.run(() -> beganNanos = System.nanoTime());
        Runnable stopPacing = crowd.every(TICK_MS, this::pace);
        Patience.await("each tester's status", Duration.ofSeconds(2), () -> pipeline.testersOnline() == ids.size());

        Patience.comes(
                Duration.ofSeconds(1),
                () -> crowd.messagesSent() - (pipeline.committed() - committedBefore) < ids.size());

        CommitWatch commits = new CommitWatch(pipeline.postgres(), crowd);
        PageWatch pages = new PageWatch(pipeline.administrator(), crowd, () -> timing);
        List<Long> edgeMb = new ArrayList<>();
        List<Long> serviceMb = new ArrayList<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<?>> work = new ArrayList<>(List.of(
                    () -> commits.watchWhile(() -> timing), () -> pressStops(ids.subList(OPEN_PAGES, ids.size()))));
            ids.subList(0, OPEN_PAGES).forEach(id -> work.add(() -> pages.testAgainAndAgain(id)));
            List<? extends Future<?>> watchers =
                    work.stream().map(threads::submit).toList();
            Thread.sleep(Math.min(span.toMillis(), LONGEST_WARM_UP_MS));
            List.of(commits.timings, pages.samples, pages.verdicts, stops).forEach(Timings::clear);
            ProcessorTime time = new ProcessorTime(pipeline.processes());
            long sentBefore = crowd.messagesSent();
            long fromNanos = System.nanoTime();
            while (System.nanoTime() - fromNanos < span.toNanos()
                    && watchers.stream().noneMatch(Future::isDone)) {
                edgeMb.add(Math.round(pipeline.edge().residentMb()));
                serviceMb.add(Math.round(pipeline.service().residentMb()));
                Thread.sleep(MEMORY_EVERY_MS);
            }
            long messages = crowd.messagesSent() - sentBefore;
            long rate = Math.round(messages * 1e9 / (System.nanoTime() - fromNanos));
            Map<String, Long> micros = time.perMessage(messages);
            timing = false;
            for (Future<?> watcher : watchers) {
                watcher.get();
            }
            stopPacing.run();
            crowd.run(() -> crowd.testers.forEach(BenchTester::end));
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

    /** By the clock, so that a slow pipeline is offered no less. */
    private void pace() {
        int count = crowd.testers.size();
        long due = (System.nanoTime() - beganNanos) / 1_000 * count / 1_000_000;
        for (; turnsTaken < due; turnsTaken++) {
            int index = (int) (turnsTaken % count);
            if (turnsTaken / count >= index / ONE_IN_MAKES_LOAD_TESTS % RAMP_S) {
                takeTurn(index);
            }
        }
    }

    private void takeTurn(int index) {
        BenchTester tester = crowd.testers.get(index);
        if (tester.isRunning()) {
            tester.goOn();
        } else if (index >= OPEN_PAGES) {
            Script script = index % ONE_IN_MAKES_LOAD_TESTS == 0 ? loadTest : discharge;
            tester.start(script, Flood.lengthOfNextRun(script, tester), null);
        }
        tester.publishStatus();
    }

    /** A Stop is only timed and confirmed: the run goes on, so that the load stays the same. */
    private void obey(BenchTester tester, byte[] json) {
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
            stopPressedNanos.put(id, System.nanoTime());
            pipeline.administrator().post("/api/v1/testers/" + id + "/commands", Map.of("type", TesterCommand.STOP));
            Patience.await("a Stop", Duration.ofMillis(STOP_EVERY_MS), stopPressedNanos::isEmpty);
        }
        return stops.count();
    }
}
