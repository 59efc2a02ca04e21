package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.Uplink;
import tools.jackson.databind.json.JsonMapper;

/** The far end of the uplink, on a real socket, answering as the test says. */
final class ScriptedService implements AutoCloseable {
    static final String TOKEN = "edge-token";

    enum Answer {
        COMMIT,
        UNAVAILABLE,
        BUSY,
        PORTAL_PAGE,
        SHORT_COUNT,
        HANG_UP
    }

    final List<String> committed = new CopyOnWriteArrayList<>();
    final List<Uplink.Heartbeat> heartbeats = new CopyOnWriteArrayList<>();
    final List<String> handledCommands = new CopyOnWriteArrayList<>();
    final Map<String, String> passwordHashes = new ConcurrentHashMap<>();
    final Map<String, FeedLogin> feeds = new ConcurrentHashMap<>();
    final AtomicInteger batchesSeen = new AtomicInteger();
    volatile List<Uplink.Update> updates = List.of();
    volatile byte[] image = new byte[1];
    final AtomicInteger imagesSent = new AtomicInteger();
    volatile Answer answer = Answer.COMMIT;
    volatile Duration commitTime = Duration.ZERO;
    final AtomicInteger mostBatchesAtOnce = new AtomicInteger();
    private final AtomicInteger batchesUnderWay = new AtomicInteger();

    private final JsonMapper json = JsonMapper.shared();
    private final BlockingQueue<List<Uplink.Relayed>> commands = new LinkedBlockingQueue<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    ScriptedService() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext(
                Uplink.CREDENTIALS, call -> reply(call, 200, new Uplink.Credentials(passwordHashes, feeds)));
        server.createContext(Uplink.HEARTBEAT, call -> {
            heartbeats.add(json.readValue(call.getRequestBody(), Uplink.Heartbeat.class));
            reply(call, 200, "");
        });
        server.createContext(Uplink.BATCHES, this::onBatch);
        server.createContext(Uplink.COMMANDS, this::onPoll);
        server.createContext(Uplink.UPDATES, call -> reply(call, 200, new Uplink.Updates(updates)));
        server.createContext(Uplink.IMAGES, call -> {
            byte[] bytes = image;
            call.sendResponseHeaders(200, bytes.length);
            call.getResponseBody().write(bytes);
            call.close();
            imagesSent.incrementAndGet();
        });
        server.start();
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    /** Returns once the edge agent has said that it handled the command. */
    void command(String id, String tester) {
        commandAll(List.of(new Uplink.Relayed(id, tester, id)));
    }

    void commandAll(List<Uplink.Relayed> orders) {
        int before = handledCommands.size();
        commands.add(orders);
        await().until(() -> handledCommands.size() >= before + orders.size());
    }

    List<String> statuses() {
        return heartbeats.stream()
                .flatMap(beat -> beat.statuses().stream())
                .map(Uplink.HeldStatus::json)
                .toList();
    }

    private void onBatch(HttpExchange call) throws IOException {
        List<Uplink.Spooled> messages =
                json.readValue(call.getRequestBody(), Uplink.Batch.class).messages();
        switch (answer) {
            case COMMIT -> {
                mostBatchesAtOnce.accumulateAndGet(batchesUnderWay.incrementAndGet(), Math::max);
                LockSupport.parkNanos(commitTime.toNanos());
                committed.addAll(messages.stream()
                        .map(each -> each.tester() + " " + new String(each.bytes(), UTF_8))
                        .toList());
                batchesUnderWay.decrementAndGet();
                reply(call, 200, new Uplink.Receipt(messages.size()));
            }
            case UNAVAILABLE -> reply(call, 503, "");
            case BUSY -> {
                call.getResponseHeaders().add("Retry-After", "1");
                reply(call, 429, "");
            }
            case PORTAL_PAGE -> reply(call, 200, "Welcome to the guest Wi-Fi");
            case SHORT_COUNT -> reply(call, 200, new Uplink.Receipt(messages.size() - 1));
            case HANG_UP -> call.close();
        }
        batchesSeen.incrementAndGet();
    }

    private void onPoll(HttpExchange call) throws IOException {
        handledCommands.addAll(
                json.readValue(call.getRequestBody(), Uplink.CommandPoll.class).handled());
        try {
            reply(
                    call,
                    200,
                    new Uplink.Orders(requireNonNullElse(commands.poll(200, TimeUnit.MILLISECONDS), List.of()), false));
        } catch (InterruptedException e) {
            call.close();
        }
    }

    private void reply(HttpExchange call, int status, Object body) throws IOException {
        byte[] bytes = json.writeValueAsBytes(body);
        boolean signedIn = ("Bearer " + TOKEN).equals(call.getRequestHeaders().getFirst("Authorization"));
        call.sendResponseHeaders(signedIn ? status : 401, bytes.length);
        call.getResponseBody().write(bytes);
        call.close();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
