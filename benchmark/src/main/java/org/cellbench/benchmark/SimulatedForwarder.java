package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.cellbench.edge.UplinkPace;
import org.cellbench.protocol.Uplink;
import tools.jackson.databind.json.JsonMapper;

/** Sends a simulated agent's messages as an edge agent does: live ones first, and a batch of backlog between them. */
final class SimulatedForwarder {
    private static final int TOO_MANY_REQUESTS = 429;

    final AgentLoop loop;
    private final UplinkPace pace;
    private final Consumer<Uplink.Spooled> onCommitted;
    private final Runnable onRefused;
    private final Deque<Uplink.Spooled> live = new ArrayDeque<>();
    private final Deque<Uplink.Spooled> backlog = new ArrayDeque<>();
    private BooleanSupplier moreBacklog = () -> false;
    private boolean runEnded;
    private boolean backlogHasTurn;

    SimulatedForwarder(
            EventLoop events,
            HttpConnection connection,
            UplinkPace pace,
            Consumer<Uplink.Spooled> onCommitted,
            Runnable onRefused) {
        this.loop = new AgentLoop(events, connection, this::sendSome);
        this.pace = pace;
        this.onCommitted = onCommitted;
        this.onRefused = onRefused;
    }

    void addLive(String tester, long receivedUnixMs, String json) {
        live.add(Uplink.Spooled.of(tester, receivedUnixMs, json.getBytes(UTF_8)));
        runEnded |= json.contains("\"type\":\"end\"");
        loop.stepWithin(runEnded ? Duration.ZERO : pace.messageGather());
    }

    void addBacklog(String tester, long receivedUnixMs, String json) {
        backlog.add(Uplink.Spooled.of(tester, receivedUnixMs, json.getBytes(UTF_8)));
    }

    /** A backlog is too large to hold, so {@code more} adds the next part of it, or returns false at its end. */
    void drawBacklogFrom(BooleanSupplier more) {
        moreBacklog = more;
    }

    boolean hasBacklog() {
        return !backlog.isEmpty() || moreBacklog.getAsBoolean();
    }

    /** Tells whether a live message from before that time is still unsent. */
    boolean hasLiveFromBefore(long unixMs) {
        return !live.isEmpty() && live.element().receivedUnixMs() < unixMs;
    }

    private void sendSome() {
        while (hasLiveFromBefore(System.currentTimeMillis() - Uplink.LIVE_AGE.toMillis())) {
            backlog.add(live.remove());
        }
        boolean backlogIsDue = pace.pauseLeft().isZero() && hasBacklog();
        if (backlogIsDue && (backlogHasTurn || live.isEmpty())) {
            backlogHasTurn = false;
            send(backlog, true);
        } else if (!live.isEmpty()) {
            runEnded = false;
            send(live, false);
        } else if (hasBacklog()) {
            loop.stepWithin(pace.pauseLeft());
        }
    }

    private void send(Deque<Uplink.Spooled> queue, boolean isBacklog) {
        List<Uplink.Spooled> batch = new ArrayList<>();
        long bytes = 0;
        while (bytes < pace.batchBytes()
                && batch.size() < Uplink.BATCH_MESSAGES
                && (isBacklog ? hasBacklog() : !queue.isEmpty())) {
            bytes += queue.element().payload().length();
            batch.add(queue.remove());
        }
        long sentBytes = bytes;
        boolean leftSome = !queue.isEmpty();
        long beganNanos = System.nanoTime();
        loop.send(Uplink.BATCHES, JsonMapper.shared().writeValueAsString(new Uplink.Batch(batch)), answer -> {
            Duration taken = Duration.ofNanos(System.nanoTime() - beganNanos);
            pace.sent(sentBytes, taken, answer.succeeded());
            if (answer.succeeded()) {
                pace.heardGatherMs(answer.headers().getInt(Uplink.GATHER_HEADER, 0));
                batch.forEach(onCommitted);
                backlogHasTurn = !isBacklog && !leftSome;
                goOn(leftSome, taken);
            } else {
                for (int i = batch.size() - 1; i >= 0; i--) {
                    queue.addFirst(batch.get(i));
                }
                handleFailure(answer, isBacklog);
            }
        });
    }

    private void goOn(boolean leftSome, Duration taken) {
        if (leftSome || (hasBacklog() && pace.pauseLeft().isZero())) {
            loop.stepWithin(Duration.ZERO);
            return;
        }
        loop.pauseFor(UplinkPace.BATCH_PERIOD.minus(taken));
        if (!live.isEmpty()) {
            loop.stepWithin(runEnded ? Duration.ZERO : pace.messageGather().minus(waited()));
        } else if (hasBacklog()) {
            loop.stepWithin(pace.pauseLeft());
        }
    }

    private Duration waited() {
        return Duration.ofMillis(System.currentTimeMillis() - live.element().receivedUnixMs());
    }

    private void handleFailure(HttpConnection.Answer answer, boolean isBacklog) {
        if (answer.status() != 0) {
            onRefused.run();
        }
        if (answer.status() == TOO_MANY_REQUESTS) {
            pace.turnedAway();
        }
        if (answer.status() == TOO_MANY_REQUESTS && isBacklog) {
            pace.pauseBacklog(answer.headers().getInt("Retry-After", 1));
            goOn(false, Duration.ZERO);
        } else {
            loop.retryLater();
        }
    }
}
