package org.cellbench.cli.bench;

import io.netty.channel.EventLoop;
import io.netty.handler.codec.mqtt.MqttQoS;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.cellbench.protocol.Topic;
import org.jspecify.annotations.Nullable;

/** One tester's MQTT connection, and where it is in its script. All of it runs on its crowd's one event loop. */
final class BenchTester {
    private static final String BOOT = "9f3c51d2a07be4c6";
    private static final int MOST_UNACKNOWLEDGED = 32;
    /** As long as the firmware's own. */
    private static final String STATUS = """
            {"online":true,"boot":"%s","uptime_ms":%%d,"channels":[{"channel":0,"phase":"%%s","mv":12400,"ma":-20000,"temp_dc":250,\
            "offers":["load_test","charge","capacity_test","pulse_test","monitor","calibration","service","set_current"]%%s}],\
            "outbox":{"boot":"%1$s","oldest_seq":%%d,"count":0}%%s}""".formatted(BOOT);

    record Listener(
            Consumer<SentRun> onRun,
            Consumer<BenchTester> onAcknowledged,
            BiConsumer<BenchTester, byte[]> onCommand,
            Runnable onClosed) {}

    final String id;

    private final MqttLink link;
    private final String upTopic;
    private final String statusTopic;
    private final Consumer<SentRun> onRun;
    private final long poweredNanos = System.nanoTime();
    private long seq;
    private int runs;
    private int unacknowledged;
    private String reply = "";
    private @Nullable SentRun run;

    BenchTester(EventLoop loop, int port, String id, String password, Listener listener) {
        this.id = id;
        onRun = listener.onRun();
        upTopic = Topic.UP.of(id);
        statusTopic = Topic.STATUS.of(id);
        link = new MqttLink(
                loop,
                port,
                id,
                password,
                new MqttLink.Listener(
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
        return unacknowledged < MOST_UNACKNOWLEDGED;
    }

    boolean isRunning() {
        return run != null;
    }

    boolean hasRun() {
        return runs > 0;
    }

    /** Its battery has its own id for a tag. */
    void start(Script script, int messages, @Nullable String command) {
        SentRun started = new SentRun(id, ++runs, script, messages);
        run = started;
        onRun.accept(started);
        publishUp("\"type\":\"start\",\"procedure\":\"" + script.procedure().wireName() + "\",\"battery\":\"" + id
                + (command == null ? "" : "\",\"command\":\"" + command) + "\",\"params\":" + script.params() + "}");
    }

    /** Publishes its run's next samples, or else its end. Returns whether they were samples. */
    boolean goOn() {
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

    /** Says so in its next status. */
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
