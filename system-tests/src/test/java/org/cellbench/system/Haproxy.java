package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Ports;
import org.cellbench.service.testing.Session;

/** HAProxy on loopback, before the replicas. Each of its ports fails over to whichever replica is ready. */
final class Haproxy implements AutoCloseable {
    /** Says which replica answered, by its number. */
    static final String REPLICA_HEADER = "X-Replica";

    private static final Path DEBIANS = Path.of("/usr/sbin/haproxy");
    private static final String DEFAULTS = """
            global
              maxconn 200
              nbthread 1
            defaults
              mode http
              option forwardfor
              option http-server-close
              option redispatch 1
              option httpchk GET /actuator/health/readiness
              default-server check inter 500ms rise 1 fall 2
              timeout connect 5s
              timeout check 20s
              timeout client 3m
              timeout server 3m
            """;

    private final int inTurnPort = Ports.free();
    private final List<Integer> preferringPorts;
    private final Program program;

    Haproxy(Path scratch, List<Integer> replicaPorts) throws IOException {
        preferringPorts = replicaPorts.stream().map(port -> Ports.free()).toList();
        StringBuilder settings = new StringBuilder(DEFAULTS).append(listener(inTurnPort, replicaPorts, -1));
        for (int replica = 0; replica < replicaPorts.size(); replica++) {
            settings.append(listener(portPreferring(replica), replicaPorts, replica));
        }
        Path file = Files.writeString(scratch.resolve("haproxy.cfg"), settings);
        program = new Program(
                scratch,
                Map.of(),
                List.of(Files.isExecutable(DEBIANS) ? DEBIANS.toString() : "haproxy", "-db", "-f", file.toString()));
    }

    private static String listener(int port, List<Integer> replicaPorts, int preferred) {
        StringBuilder section = new StringBuilder("""
                listen port-%1$d
                  bind 127.0.0.1:%1$d
                  balance roundrobin
                  http-response set-header %2$s %%s
                """.formatted(port, REPLICA_HEADER));
        for (int replica = 0; replica < replicaPorts.size(); replica++) {
            section.append("  server %d 127.0.0.1:%d%s\n"
                    .formatted(
                            replica,
                            replicaPorts.get(replica),
                            preferred < 0 || replica == preferred ? "" : " backup"));
        }
        return section.toString();
    }

    /** Each request goes to the next replica. */
    String inTurn() {
        return url(inTurnPort);
    }

    /** Each request goes to this replica, as long as it is ready. */
    String preferring(int replica) {
        return url(portPreferring(replica));
    }

    int portPreferring(int replica) {
        return preferringPorts.get(replica);
    }

    private static String url(int port) {
        return "http://127.0.0.1:" + port;
    }

    /** Until every replica is in use. */
    void awaitAll() {
        List<String> all = IntStream.range(0, preferringPorts.size())
                .mapToObj(String::valueOf)
                .toList();
        await().atMost(Api.TIMEOUT).ignoreExceptions().untilAsserted(() -> {
            assertThat(all.stream().map(unused -> answerer(inTurn())))
                    .as(program.errors())
                    .containsExactlyInAnyOrderElementsOf(all);
            assertThat(preferringPorts.stream().map(port -> answerer(url(port))))
                    .containsExactlyElementsOf(all);
        });
    }

    private static String answerer(String url) {
        return new Session(url)
                .get("/actuator/health/liveness")
                .headers()
                .firstValue(REPLICA_HEADER)
                .orElse("none");
    }

    @Override
    public void close() throws InterruptedException {
        program.close();
    }
}
