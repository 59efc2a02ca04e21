package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.cellbench.protocol.Procedure;

/** Sends run after run as fast as the database stores them. The number of messages in flight is limited. */
final class ThroughputLoad {
    static final int TESTERS = 100;

    private static final long POLL_INTERVAL_MS = 100;

    /** The database end of the pipeline that is measured. */
    interface Sink {
        /** Returns how many messages of samples are committed. */
        long committed();

        /** Returns a cheaper estimate of that count, which is used to pace the testers. It may lag. */
        default long roughlyCommitted() {
            return committed();
        }

        /** Returns how far the testers may be ahead of that count. It must be enough to keep the pipeline busy. */
        int maxInFlight();

        Map<String, ProcessHandle> processes() throws IOException;
    }

    record Rate(long messagesPerSecond, Map<String, Long> processorMicrosPerMessage) {}

    private final TesterPool pool;
    private final RunTemplate template;
    private final Sink sink;
    private final long committedBefore;
    // Only the event loop uses these fields.
    private long allowed;
    private long published;
    private int nextTester;
    private boolean finishing;

    ThroughputLoad(TesterPool pool, RunTemplate template, Sink sink) {
        this.pool = pool;
        this.template = template;
        this.sink = sink;
        committedBefore = sink.committed();
    }

    /** Measures after a warm-up of the same length, and returns once each tester has ended its last run. */
    Rate measure(List<String> ids, String password, int port, Duration span) throws IOException, InterruptedException {
        pool.connect(ids, password, port, this::sendNext, (tester, command) -> {});
        sendFor(span);
        Await.until(Duration.ofMillis(POLL_INTERVAL_MS), () -> sink.committed() > committedBefore);
        ProcessorTime time = new ProcessorTime(sink.processes());
        long beganNanos = System.nanoTime();
        long before = sink.committed();
        sendFor(span);
        double seconds = (System.nanoTime() - beganNanos) / 1e9;
        long messages = sink.committed() - before;
        Rate rate = new Rate(Math.round(messages / seconds), time.perMessage(messages));
        System.err.println("  " + BenchReport.rate(rate.messagesPerSecond(), rate.processorMicrosPerMessage()));
        pool.run(this::finish);
        return rate;
    }

    private void sendFor(Duration span) throws IOException, InterruptedException {
        for (long end = System.nanoTime() + span.toNanos(); System.nanoTime() - end < 0; ) {
            long mayPublish = sink.roughlyCommitted() - committedBefore + sink.maxInFlight();
            pool.run(() -> allow(mayPublish));
            Thread.sleep(POLL_INTERVAL_MS);
        }
    }

    /** Lets the testers send in turn, so that one tester's messages do not arrive in a row. */
    private void allow(long messages) {
        allowed = messages;
        for (int idle = 0; idle < pool.testers.size(); ) {
            nextTester = (nextTester + 1) % pool.testers.size();
            idle = sendNext(pool.testers.get(nextTester)) ? 0 : idle + 1;
        }
    }

    private boolean sendNext(SimulatedTester tester) {
        if (finishing || published >= allowed || !tester.hasRoom()) {
            return false;
        } else if (!tester.isRunning()) {
            tester.start(template, lengthOfNextRun(template, tester), null);
        } else if (tester.publishNext()) {
            published++;
        }
        return true;
    }

    /** A tester's first long run gets a length that depends on its id, so that the testers' runs do not all end together. */
    static int lengthOfNextRun(RunTemplate template, SimulatedTester tester) {
        int whole = template.bodies().size();
        return tester.hasRun() || template.procedure() == Procedure.LOAD_TEST
                ? whole
                : 1 + Math.floorMod(tester.id.hashCode() * 7919, whole);
    }

    private void finish() {
        finishing = true;
        for (SimulatedTester tester : pool.testers) {
            // A load test that was cut short would get no verdict.
            while (template.procedure() == Procedure.LOAD_TEST && tester.isRunning()) {
                tester.publishNext();
            }
            tester.end();
        }
    }
}
