package org.cellbench.edge;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * How an edge agent is to run.
 *
 * @param token the one that the service issued for it
 * @param trust for the service's and a broker's certificates; null for the system's authorities
 * @param metrics where it answers for its health and its figures; null for nowhere
 */
public record EdgeSettings(
        Path folder,
        URI service,
        String token,
        Mqtt mqtt,
        List<Classic> classicTesters,
        @Nullable SSLContext trust,
        @Nullable InetSocketAddress metrics) {
    public EdgeSettings(Path folder, URI service, String token, Mqtt mqtt) {
        this(folder, service, token, mqtt, List.of(), null, null);
    }

    /** A tester that speaks the classic serial protocol, and the id that it goes by. */
    public record Classic(String tester, String port) {}

    public sealed interface Mqtt {}

    /** Be the testers' MQTT server. Port 0 takes any free one. */
    public record Listen(String host, int port, @Nullable Tls tls) implements Mqtt {
        public Listen(String host, int port) {
            this(host, port, null);
        }
    }

    /** A further port, with TLS. {@code keys} gives another key store after a renewal, and its password is empty. */
    public record Tls(String host, int port, Supplier<KeyStore> keys) {}

    /** Be a client of the workshop's broker, which then signs the testers in. */
    public record Broker(
            URI uri, @Nullable String user, @Nullable String password) implements Mqtt {
        @Override
        public String toString() {
            return uri.toString();
        }
    }

    @Override
    public String toString() {
        return "edge agent in " + folder + " for " + service;
    }
}
