package org.cellbench.benchmark;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellbench.edge.UplinkPace;
import org.jspecify.annotations.Nullable;

/** Stands for one of an edge agent's threads, with its connection. It repeats a step, and backs off after a failure. */
final class AgentLoop {
    private final EventLoop loop;
    private final HttpConnection connection;
    private final Runnable step;
    private @Nullable Future<?> timer;
    private long dueNanos;
    private long notBeforeNanos = System.nanoTime();
    private long retryPauseMs;
    private boolean linked;
    private boolean busy;

    AgentLoop(EventLoop loop, HttpConnection connection, Runnable step) {
        this.loop = loop;
        this.connection = connection;
        this.step = step;
    }

    void link() {
        linked = true;
        retryPauseMs = 0;
        notBeforeNanos = System.nanoTime();
        stepWithin(Duration.ZERO);
    }

    void unlink() {
        linked = false;
        connection.close();
    }

    /** Has the step run after this delay at the latest, unless a request is under way or a pause lasts longer. */
    void stepWithin(Duration delay) {
        long nowNanos = System.nanoTime();
        long wantedNanos = nowNanos + Math.max(delay.toNanos(), notBeforeNanos - nowNanos);
        if (busy || !linked || (timer != null && dueNanos - wantedNanos <= 0)) {
            return;
        } else if (timer != null) {
            timer.cancel(false);
        }
        dueNanos = wantedNanos;
        timer = loop.schedule(this::takeStep, wantedNanos - nowNanos, TimeUnit.NANOSECONDS);
    }

    private void takeStep() {
        timer = null;
        if (linked) {
            step.run();
        }
    }

    void pauseFor(Duration pause) {
        notBeforeNanos = System.nanoTime() + pause.toNanos();
    }

    /** {@code then} must ask for the next step. */
    void send(String route, @Nullable String json, Consumer<HttpConnection.Answer> then) {
        busy = true;
        connection.send(route, json, answer -> {
            busy = false;
            retryPauseMs = answer.succeeded() ? 0 : retryPauseMs;
            then.accept(answer);
        });
    }

    void retryLater() {
        retryPauseMs = UplinkPace.nextRetryPauseMs(retryPauseMs);
        pauseFor(Duration.ofMillis(ThreadLocalRandom.current().nextLong(retryPauseMs / 2, retryPauseMs + 1)));
        stepWithin(Duration.ZERO);
    }
}
