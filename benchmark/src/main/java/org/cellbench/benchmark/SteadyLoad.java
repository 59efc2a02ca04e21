package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.cellbench.protocol.TesterCommand;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Each tester sends a message and a status every second, as the firmware does. A few more are started from bench pages, and a Stop is sent at regular intervals.
 */
final class SteadyLoad {
    static final int OPEN_PAGES = 5;

    private static final long MEMORY_EVERY_MS = 1_000;
    private static final long MAX_WARM_UP_MS = 60_000;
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
    private final SteadyPace pace;
    private final RunTemplate loadTest;
    private final StopProbe stops;
    private volatile boolean timing = true;

    SteadyLoad(CellbenchPipeline pipeline, TesterPool pool, RunTemplate discharge, RunTemplate loadTest) {
        this.pipeline = pipeline;
        this.pool = pool;
        this.pace = new SteadyPace(discharge, loadTest);
        this.loadTest = loadTest;
        this.stops = new StopProbe(pipeline.administrator(), pool);
    }

    /** The first {@link #OPEN_PAGES} of the ids wait to be started from a page. */
    Figures measure(List<String> ids, Duration span) throws Exception {
        long committedBefore = pipeline.committed();
        pool.connect(ids, pipeline.testersPassword(), pipeline.mqttPort(), tester -> {}, this::handleCommand);
        Runnable stopPacing = pool.every(SteadyPace.TICK_MS, () -> pace.tick(ids.size(), this::takeTurn));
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
                    () -> commits.watchWhile(() -> timing),
                    () -> stops.pressWhile(ids.subList(OPEN_PAGES, ids.size()), () -> timing)));
            ids.subList(0, OPEN_PAGES).forEach(id -> work.add(() -> pages.repeatLoadTests(id)));
            List<? extends Future<?>> watchers =
                    work.stream().map(threads::submit).toList();
            Thread.sleep(Math.min(span.toMillis(), MAX_WARM_UP_MS));
            List.of(commits.timings, pages.samples, pages.verdicts, stops.timings)
                    .forEach(Timings::clear);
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
                    Delay.of(stops.timings),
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

    private void takeTurn(int index) {
        SimulatedTester tester = pool.testers.get(index);
        if (tester.isRunning() || index >= OPEN_PAGES) {
            pace.publishNext(tester, index);
        }
        tester.publishStatus();
    }

    private void handleCommand(SimulatedTester tester, byte[] json) {
        JsonNode command = JsonMapper.shared().readTree(json);
        if (command.path("type").asString().equals(TesterCommand.START) && !tester.isRunning()) {
            tester.start(loadTest, loadTest.bodies().size(), command.path("id").asString());
        }
        tester.accept(command.path("id").asString());
        stops.commandReached(tester.id);
    }
}
