package org.cellbench.benchmark;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One tester's progress through its current run. All of it runs on its pool's event loop. */
final class SimulatedTester {
    static final String BOOT = "9f3c51d2a07be4c6";
    private static final String EARLIER_BOOT = "5b0e77a1c94d2f38";

    /** The runs of the earlier boot are numbered from here, so that a tester and a number name one run. */
    private static final int EARLIER_RUNS_FROM = 1_000_000;
    /** This status has the same length as the one that the firmware sends. */
    private static final String STATUS = """
            {"online":true,"boot":"%s","uptime_ms":%%d,"channels":[{"channel":0,"phase":"%%s","mv":12400,"ma":-20000,"temp_dc":250,\
            "offers":["load_test","charge","capacity_test","pulse_test","monitor","calibration","service","set_current"]%%s}],\
            "outbox":{"boot":"%1$s","oldest_seq":%%d,"count":0}%%s}""".formatted(BOOT);

    final String id;
    private final TesterLink link;
    private final Consumer<SentRun> onRun;
    private final long poweredNanos = System.nanoTime();
    private String boot = BOOT;
    private long seq;
    private int runs;
    private boolean hasRun;
    private boolean hasNews = true;
    private String reply = "";
    private @Nullable SentRun run;

    SimulatedTester(String id, TesterLink link, Consumer<SentRun> onRun) {
        this.id = id;
        this.link = link;
        this.onRun = onRun;
    }

    /** Returns the same tester as it was before its present boot. Its messages make up a backlog. */
    static SimulatedTester ofEarlierBoot(String id, TesterLink link, Consumer<SentRun> onRun) {
        SimulatedTester tester = new SimulatedTester(id, link, onRun);
        tester.boot = EARLIER_BOOT;
        tester.runs = EARLIER_RUNS_FROM;
        return tester;
    }

    boolean hasRoom() {
        return link.hasRoom();
    }

    boolean isRunning() {
        return run != null;
    }

    boolean hasRun() {
        return hasRun;
    }

    /** Starts a run. The battery's tag is the same as the tester's id. */
    void start(RunTemplate template, int messages, @Nullable String command) {
        SentRun started = new SentRun(id, ++runs, template, messages);
        run = started;
        hasRun = true;
        hasNews = true;
        onRun.accept(started);
        publishUp(
                "start",
                "\"procedure\":\"" + template.procedure().wireName() + "\",\"battery\":\"" + id
                        + (command == null ? "" : "\",\"command\":\"" + command) + "\",\"params\":" + template.params()
                        + "}");
    }

    /** Publishes the run's next samples, or its end if none are left. Returns whether it published samples. */
    boolean publishNext() {
        if (run == null || run.isFull()) {
            end();
            return false;
        }
        publishUp("samples", run.takeNext());
        return true;
    }

    void end() {
        if (run != null) {
            run.end();
            publishUp("end", "\"outcome\":\"completed\"}");
            run = null;
            hasNews = true;
        }
    }

    /** Accepts a command. The tester's next status carries the reply. */
    void accept(String command) {
        hasNews = true;
        reply = ",\"reply\":{\"command\":\"" + command + "\",\"result\":\"accepted\"}";
    }

    void publishStatus() {
        link.publishStatus(
                STATUS.formatted(
                        (System.nanoTime() - poweredNanos) / 1_000_000,
                        run == null ? "idle" : "load",
                        run == null
                                ? ""
                                : ",\"run\":{\"name\":\"" + runs + "\",\"t_ms\":" + run.messages() * 1000 + "}",
                        seq + 1,
                        reply),
                hasNews);
        hasNews = false;
    }

    /** The fields are in the firmware's order. */
    private void publishUp(String type, String body) {
        link.publishUp("{\"boot\":\"" + boot + "\",\"seq\":" + ++seq + ",\"type\":\"" + type + "\",\"run\":\"" + runs
                + "\"," + body);
    }
}
