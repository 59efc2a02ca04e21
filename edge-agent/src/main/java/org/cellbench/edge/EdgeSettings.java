package org.cellbench.edge;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code token} is the one that the service issued for this edge agent. */
public record EdgeSettings(Path folder, URI service, String token, Mqtt mqtt, List<Classic> classicTesters) {

    public EdgeSettings(Path folder, URI service, String token, Mqtt mqtt) {
        this(folder, service, token, mqtt, List.of());
    }

    /** A tester that speaks the classic serial protocol, and the id that it goes by. */
    public record Classic(String tester, String port) {}

    public sealed interface Mqtt {}

    /** Be the testers' MQTT server. Port 0 takes any free one. */
    public record Listen(String host, int port) implements Mqtt {}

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
