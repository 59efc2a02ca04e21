package org.cellbench.benchmark;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cellbench.edge.UplinkPace;
import org.cellbench.protocol.Uplink;
import tools.jackson.databind.json.JsonMapper;

/**
 * Makes all the requests of an edge agent, at an edge agent's pace. It has no MQTT and no spool, because hundreds of
 * those would take the processor from the service that is measured. It runs on the event loop.
 */
final class SimulatedAgent {
    private static final Duration CREDENTIALS_PERIOD = Duration.ofSeconds(15);
    private static final Duration UPDATES_PERIOD = Duration.ofSeconds(10);

    /** {@code onRefused} is called for each batch that the service turns away. */
    record Listener(Consumer<Uplink.Spooled> onCommitted, Runnable onRefused, Consumer<Uplink.Relayed> onCommand) {}

    private record Held(String json, long sinceUnixMs) {}

    final SimulatedForwarder forwarder;
    private final UplinkPace pace = new UplinkPace();
    private final Listener listener;
    private final AgentLoop heartbeats;
    private final AgentLoop commands;
    private final AgentLoop credentials;
    private final AgentLoop updates;
    private final Map<String, Held> statuses = new HashMap<>();
    private List<String> handled = List.of();
    private boolean hasNews;

    SimulatedAgent(EventLoop loop, int port, String token, Listener listener) {
        Supplier<HttpConnection> connection = () -> new HttpConnection(loop, port, token);
        this.listener = listener;
        forwarder = new SimulatedForwarder(loop, connection.get(), pace, listener.onCommitted(), listener.onRefused());
        heartbeats = new AgentLoop(loop, connection.get(), this::beat);
        commands = new AgentLoop(loop, connection.get(), this::poll);
        credentials = new AgentLoop(loop, connection.get(), this::askForCredentials);
        updates = new AgentLoop(loop, connection.get(), this::askForUpdates);
    }

    private List<AgentLoop> loops() {
        return List.of(forwarder.loop, heartbeats, commands, credentials, updates);
    }

    void connect() {
        loops().forEach(AgentLoop::link);
    }

    void disconnect() {
        loops().forEach(AgentLoop::unlink);
    }

    /** Returns the link of one of this agent's testers. Its messages are dated by {@code unixMs}. */
    TesterLink linkOf(String tester, Supplier<Long> unixMs) {
        return new TesterLink() {
            @Override
            public void publishUp(String json) {
                forwarder.addLive(tester, unixMs.get(), json);
            }

            @Override
            public void publishStatus(String json, boolean isNews) {
                statuses.put(tester, new Held(json, unixMs.get()));
                hasNews |= isNews;
                heartbeats.stepWithin(hasNews ? Duration.ZERO : pace.statusGather());
            }
        };
    }

    private void beat() {
        Map<String, Held> sending = Map.copyOf(statuses);
        long nowUnixMs = System.currentTimeMillis();
        List<Uplink.HeldStatus> held = sending.entrySet().stream()
                .map(each -> new Uplink.HeldStatus(
                        each.getKey(),
                        nowUnixMs - each.getValue().sinceUnixMs(),
                        each.getValue().json()))
                .toList();
        hasNews = false;
        heartbeats.send(Uplink.HEARTBEAT, json(new Uplink.Heartbeat(held, 0, 0, false)), answer -> {
            if (!answer.succeeded()) {
                heartbeats.retryLater();
                return;
            }
            pace.heardGatherMs(answer.headers().getInt(Uplink.GATHER_HEADER, 0));
            sending.forEach(statuses::remove);
            heartbeats.pauseFor(UplinkPace.HEARTBEAT_PERIOD);
            Duration idle = statuses.isEmpty() ? UplinkPace.IDLE_HEARTBEAT_PERIOD : Duration.ZERO;
            heartbeats.stepWithin(hasNews ? Duration.ZERO : pace.statusGather().plus(idle));
        });
    }

    private void poll() {
        commands.send(Uplink.COMMANDS, json(new Uplink.CommandPoll(handled, true)), answer -> {
            if (!answer.succeeded()) {
                commands.retryLater();
                return;
            }
            List<Uplink.Relayed> orders = JsonMapper.shared()
                    .readValue(answer.body(), Uplink.Orders.class)
                    .commands();
            orders.forEach(listener.onCommand());
            handled = orders.stream().map(Uplink.Relayed::id).toList();
            commands.stepWithin(Duration.ZERO);
        });
    }

    private void askForCredentials() {
        ask(credentials, Uplink.CREDENTIALS, CREDENTIALS_PERIOD);
    }

    private void askForUpdates() {
        ask(updates, Uplink.UPDATES, UPDATES_PERIOD);
    }

    private static void ask(AgentLoop loop, String route, Duration period) {
        loop.send(route, null, answer -> {
            if (answer.succeeded()) {
                loop.stepWithin(UplinkPace.jittered(period));
            } else {
                loop.retryLater();
            }
        });
    }

    private static String json(Object body) {
        return JsonMapper.shared().writeValueAsString(body);
    }
}
