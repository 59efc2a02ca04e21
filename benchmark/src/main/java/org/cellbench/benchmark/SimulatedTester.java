package org.cellbench.benchmark;

import io.netty.channel.EventLoop;
import io.netty.handler.codec.mqtt.MqttQoS;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.cellbench.protocol.Topic;
import org.jspecify.annotations.Nullable;

/** One tester's MQTT connection, and its progress through its current run. All of it runs on its pool's event loop. */
final class SimulatedTester {
    private static final String BOOT = "9f3c51d2a07be4c6";
    private static final int MAX_UNACKNOWLEDGED = 32;
    /** This status has the same length as the one that the firmware sends. */
    private static final String STATUS = """
            {"online":true,"boot":"%s","uptime_ms":%%d,"channels":[{"channel":0,"phase":"%%s","mv":12400,"ma":-20000,"temp_dc":250,\
            "offers":["load_test","charge","capacity_test","pulse_test","monitor","calibration","service","set_current"]%%s}],\
            "outbox":{"boot":"%1$s","oldest_seq":%%d,"count":0}%%s}""".formatted(BOOT);

    record Listener(
            Consumer<SentRun> onRun,
            Consumer<SimulatedTester> onAcknowledged,
            BiConsumer<SimulatedTester, byte[]> onCommand,
            Runnable onClosed) {}

    final String id;

    private final MqttConnection link;
    private final String upTopic;
    private final String statusTopic;
    private final Consumer<SentRun> onRun;
    private final long poweredNanos = System.nanoTime();
    private long seq;
    private int runs;
    private int unacknowledged;
    private String reply = "";
    private @Nullable SentRun run;

    SimulatedTester(EventLoop loop, int port, String id, String password, Listener listener) {
        this.id = id;
        onRun = listener.onRun();
        upTopic = Topic.UP.of(id);
        statusTopic = Topic.STATUS.of(id);
        link = new MqttConnection(
                loop,
                port,
                id,
                password,
                new MqttConnection.Listener(
                        () -> {
                            unacknowledged--;
                            listener.onAcknowledged().accept(this);
                        },
                        json -> listener.onCommand().accept(this, json),
                        listener.onClosed()));
    }

    Future<?> subscribed() {
        return link.subscribed;
    }

    boolean hasRoom() {
        return unacknowledged < MAX_UNACKNOWLEDGED;
    }

    boolean isRunning() {
        return run != null;
    }

    boolean hasRun() {
        return runs > 0;
    }

    /** Starts a run. The battery's tag is the same as the tester's id. */
    void start(RunTemplate template, int messages, @Nullable String command) {
        SentRun started = new SentRun(id, ++runs, template, messages);
        run = started;
        onRun.accept(started);
        publishUp("\"type\":\"start\",\"procedure\":\"" + template.procedure().wireName() + "\",\"battery\":\"" + id
                + (command == null ? "" : "\",\"command\":\"" + command) + "\",\"params\":" + template.params() + "}");
    }

    /** Publishes the run's next samples, or its end if none are left. Returns whether it published samples. */
    boolean publishNext() {
        if (run == null || run.isFull()) {
            end();
            return false;
        }
        publishUp(run.takeNext());
        return true;
    }

    void end() {
        if (run != null) {
            run.end();
            publishUp("\"type\":\"end\",\"outcome\":\"completed\"}");
            run = null;
        }
    }

    /** Accepts a command. The tester's next status carries the reply. */
    void accept(String command) {
        reply = ",\"reply\":{\"command\":\"" + command + "\",\"result\":\"accepted\"}";
    }

    void publishStatus() {
        link.publish(
                statusTopic,
                MqttQoS.AT_MOST_ONCE,
                STATUS.formatted(
                        (System.nanoTime() - poweredNanos) / 1_000_000,
                        run == null ? "idle" : "load",
                        run == null
                                ? ""
                                : ",\"run\":{\"name\":\"" + runs + "\",\"t_ms\":" + run.messages() * 1000 + "}",
                        seq + 1,
                        reply));
    }

    private void publishUp(String body) {
        unacknowledged++;
        link.publish(
                upTopic,
                MqttQoS.AT_LEAST_ONCE,
                "{\"boot\":\"" + BOOT + "\",\"seq\":" + ++seq + ",\"run\":\"" + runs + "\"," + body);
    }
}
