package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Times many small edge agents under a steady load, and then as they all return together with a backlog. */
final class WorkshopsLoad {
    private static final long POLL_INTERVAL_MS = 500;

    /** An agent has caught up once none of its live messages has waited this long. */
    private static final long CAUGHT_UP_MS = 2_000;

    private static final Duration LONGEST_PHASE = Duration.ofHours(2);

    final Workshops workshops;
    private final TesterPool pool;
    private final Map<String, ProcessHandle> processes;
    private final VerdictProbe verdicts;
    private final StopProbe stops;

    WorkshopsLoad(
            BenchmarkDatabase postgres,
            ServiceClient administrator,
            TesterPool pool,
            Map<String, ProcessHandle> processes) {
        this.pool = pool;
        this.processes = processes;
        verdicts = new VerdictProbe(postgres);
        stops = new StopProbe(administrator, pool);
        workshops =
                new Workshops(pool, new SteadyPace(RunTemplate.discharge(), RunTemplate.loadTest()), verdicts, stops);
    }

    /** Returns the three phases of the report, once every tester has ended its last run. */
    List<WorkshopsReport.Phase> measure(Duration warmUp, Duration span, Duration outage, BooleanSupplier allOnline)
            throws IOException, InterruptedException {
        pool.run(workshops::connect);
        Runnable stopPacing = pool.every(SteadyPace.TICK_MS, workshops::tick);
        try {
            Await.untilOrFail("each tester's status", Duration.ofSeconds(2), allOnline);
            phase("Warming up", lasting(warmUp));
            WorkshopsReport.Phase steady = phase("Measuring a steady load", lasting(span));
            pool.run(workshops::disconnect);
            pool.run(() -> workshops.addBacklog(outage));
            long backUnixMs = System.currentTimeMillis();
            pool.run(workshops::connect);
            WorkshopsReport.Phase catchingUp = phase(
                    "Reconnecting",
                    () -> workshops.anyHasLiveFromBefore(
                            Math.max(backUnixMs, System.currentTimeMillis() - CAUGHT_UP_MS)));
            WorkshopsReport.Phase draining = phase("Draining the backlog", workshops::anyHasBacklog);
            stopPacing.run();
            pool.run(() -> pool.testers.forEach(SimulatedTester::end));
            return List.of(steady, catchingUp, draining);
        } finally {
            stopPacing.run();
        }
    }

    private static BooleanSupplier lasting(Duration span) {
        long endNanos = System.nanoTime() + span.toNanos();
        return () -> System.nanoTime() - endNanos < 0;
    }

    /** {@code goesOn} is asked on the event loop. */
    private WorkshopsReport.Phase phase(String name, BooleanSupplier goesOn) throws IOException, InterruptedException {
        System.err.println(name);
        List<String> ids = pool.testers.stream().map(tester -> tester.id).toList();
        AtomicBoolean timing = new AtomicBoolean(true);
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            pool.run(workshops::beginTiming);
            List<Future<Integer>> watchers = List.of(
                    threads.submit(() -> verdicts.watchWhile(timing::get)),
                    threads.submit(() -> stops.pressWhile(ids, timing::get)));
            ProcessorTime time = new ProcessorTime(processes);
            long beganNanos = System.nanoTime();
            long before = workshops.committedMessages();
            BooleanSupplier inTime = lasting(LONGEST_PHASE);
            while (timing.get()) {
                if (!inTime.getAsBoolean()) {
                    throw new IOException("this did not end in " + LONGEST_PHASE.toHours() + " hours: " + name);
                }
                Thread.sleep(POLL_INTERVAL_MS);
                pool.run(() ->
                        timing.set(goesOn.getAsBoolean() && watchers.stream().noneMatch(Future::isDone)));
            }
            double seconds = (System.nanoTime() - beganNanos) / 1e9;
            long messages = workshops.committedMessages() - before;
            Map<String, Long> micros = time.perMessage(messages);
            for (Future<?> watcher : watchers) {
                watcher.get();
            }
            var phase = new WorkshopsReport.Phase(
                    Math.round(seconds),
                    Math.round(messages / seconds),
                    Delay.of(workshops.liveMessages),
                    Delay.of(verdicts.timings),
                    Delay.of(stops.timings),
                    workshops.refusedBatches(),
                    micros);
            System.err.println("  " + BenchReport.rate(phase.messagesPerSecond(), micros) + "; "
                    + phase.publishToCommitMs().text());
            return phase;
        } catch (ExecutionException e) {
            throw new IOException("the load failed: " + e.getCause(), e);
        } finally {
            timing.set(false);
            threads.shutdownNow();
        }
    }
}
