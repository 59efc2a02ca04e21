package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellbench.protocol.Topic;
import org.cellbench.service.testing.Api;
import org.cellbench.simulator.MqttLogin;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A tester of one channel on a bare MQTT client. Like the first firmware, it obeys a stop whatever is running. */
final class ScriptedTester implements AutoCloseable {
    private static final int STATUS_PERIOD_MS = 100;
    private static final int EARLIER_MS = 2_000;

    /** How much its status says of a run. */
    enum Detail {
        NAME_AND_AGE,
        NAME,
        PHASE
    }

    /** The runs that a command ended, as "boot/name". */
    final List<String> stopped = new CopyOnWriteArrayList<>();

    final List<String> commandTypes = new CopyOnWriteArrayList<>();
    /** It misses stops, as when each is lost on the way. */
    volatile boolean deafToStops;

    private final Detail detail;
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final AtomicInteger statusesSent = new AtomicInteger();
    private final Deque<String> outbox = new ArrayDeque<>();
    private final Set<String> seenIds = new HashSet<>();
    private MqttAsyncClient client;
    private String id;
    private int boot = 1;
    private long poweredNanos = System.nanoTime();
    private int seq;
    private int runs;
    private Long begunMs;
    private String reply = "null";

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until close().
    ScriptedTester(Detail detail) {
        this.detail = detail;
        clock.scheduleWithFixedDelay(this::report, 0, STATUS_PERIOD_MS, TimeUnit.MILLISECONDS);
    }

    void connect(MqttLogin login) throws MqttException {
        disconnect();
        var next = new MqttAsyncClient("tcp://127.0.0.1:" + login.port(), login.tester(), new MemoryPersistence());
        MqttConnectOptions options = new MqttConnectOptions();
        options.setUserName(login.tester());
        options.setPassword(login.password().toCharArray());
        options.setWill(Topic.STATUS.of(login.tester()), "{\"online\":false}".getBytes(UTF_8), 1, false);
        next.connect(options).waitForCompletion();
        next.subscribe(
                        Topic.CMD.of(login.tester()),
                        1,
                        (topic, message) -> obey(JsonMapper.shared().readTree(message.getPayload())))
                .waitForCompletion();
        synchronized (this) {
            id = login.tester();
            client = next;
        }
    }

    void disconnect() throws MqttException {
        MqttAsyncClient last;
        synchronized (this) {
            last = client;
            client = null;
        }
        if (last != null && last.isConnected()) {
            last.disconnectForcibly(0, 100, false);
        }
    }

    /** As by its own button. */
    void begin() {
        begin(0, "");
    }

    /** Its clock is known to others only to within a status's journey, so "before" must be by more than that. */
    void haveBegunEarlier() {
        begin(EARLIER_MS, "");
    }

    private synchronized void begin(long agoMs, String moreFields) {
        runs++;
        begunMs = uptimeMs() - agoMs;
        record("'type':'start','procedure':'monitor','uptime_ms':" + begunMs + moreFields);
    }

    synchronized void end() {
        begunMs = null;
        record("'type':'end','outcome':'stopped','reason':'stop_requested'");
    }

    synchronized void reboot() {
        boot++;
        poweredNanos = System.nanoTime();
        seq = 0;
        runs = 0;
        begunMs = null;
        reply = "null";
        seenIds.clear();
    }

    synchronized boolean isRunning() {
        return begunMs != null;
    }

    /** Each is a chance for the edge agent to answer with a stop. */
    void awaitStatuses(int count) {
        int wanted = statusesSent.get() + count;
        await().atMost(Api.TIMEOUT).until(() -> statusesSent.get() >= wanted);
    }

    /** A command leaves out its empty fields, so its tree is not a strict one. */
    private synchronized void obey(JsonNode command) {
        String type = command.path("type").asString();
        String commandId = command.path("id").asString();
        commandTypes.add(type);
        if ((type.equals("stop") && deafToStops) || !seenIds.add(commandId)) {
            return;
        } else if (type.equals("start")) {
            begin(0, ",'command':'" + commandId + "'");
        } else if (isRunning()) {
            stopped.add(boot + "/" + runs);
            end();
        }
        reply = "{'command':'" + commandId + "','result':'accepted'}";
    }

    private void record(String fields) {
        outbox.add("{'boot':'" + boot + "','seq':" + ++seq + ",'run':'" + runs + "'," + fields + "}");
    }

    private synchronized void report() {
        if (client == null) {
            return;
        }
        long nowMs = uptimeMs();
        String run = !isRunning() || detail == Detail.PHASE
                ? "null"
                : "{'name':'" + runs + "'" + (detail == Detail.NAME ? "" : ",'t_ms':" + (nowMs - begunMs)) + "}";
        try {
            publish(
                    Topic.STATUS,
                    "{'boot':'%d','uptime_ms':%d,'reply':%s,'channels':[{'channel':0,'phase':'%s','run':%s}]}"
                            .formatted(boot, nowMs, reply, isRunning() ? "monitor" : "idle", run));
            statusesSent.incrementAndGet();
            for (; !outbox.isEmpty(); outbox.removeFirst()) {
                publish(Topic.UP, outbox.getFirst());
            }
        } catch (MqttException e) {
            LoggerFactory.getLogger(ScriptedTester.class).debug("It has no link", e);
        }
    }

    private void publish(Topic topic, String json) throws MqttException {
        client.publish(topic.of(id), json.replace('\'', '"').getBytes(UTF_8), 0, false);
    }

    private long uptimeMs() {
        return EARLIER_MS + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - poweredNanos);
    }

    @Override
    public void close() throws MqttException {
        clock.shutdownNow();
        disconnect();
    }
}
