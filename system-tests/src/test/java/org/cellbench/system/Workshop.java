package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.system.TestService.API;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Recording;
import org.cellbench.simulator.Simulation;
import tools.jackson.databind.JsonNode;

/** A site of its own for one test, with a tester, speaking to the service as its edge agent does. */
final class Workshop {
    private static final int BATCH = 500;
    private static final AtomicInteger COUNT = new AtomicInteger();

    final String site;
    final String tester;
    final String tag;
    final String testerPassword;
    final long edgeId;
    final Api edge;
    final Api api;

    Workshop() {
        this(API, "site-" + COUNT.incrementAndGet());
    }

    Workshop(Api api, String site) {
        this.api = api;
        this.site = site;
        tester = site + "-tester";
        tag = site + "-battery";
        api.post("/sites", Map.of("code", site, "name", site)).json();
        testerPassword = api.post("/testers", Map.of("id", tester, "site", site))
                .json()
                .path("password")
                .asString();
        JsonNode enrolled =
                api.post("/edges", Map.of("site", site, "name", site)).json();
        edgeId = enrolled.path("id").asLong();
        edge = api.as(enrolled.path("token").asString());
    }

    /** A real edge agent for it, on a free port. */
    EdgeAgent startEdge(Path spool, String serviceUrl) throws IOException {
        return EdgeAgent.start(
                new EdgeSettings(spool, URI.create(serviceUrl), edge.token(), new EdgeSettings.Listen("127.0.0.1", 0)));
    }

    MqttLogin login(int port) {
        return new MqttLogin("127.0.0.1", port, tester, testerPassword);
    }

    /** The messages of a simulated load test of {@link #tag}. */
    List<String> loadTest(Condition condition, long seed) {
        BatterySpec battery = condition.battery(Chemistry.FLOODED, 60, 500);
        return asText(Simulation.of(Procedure.LOAD_TEST, battery, tag, battery.params(), Instant.now(), seed));
    }

    static List<String> asText(Recording recording) {
        return recording.messages().stream()
                .map(message -> new String(Wire.write(message), UTF_8))
                .toList();
    }

    /** A run that is labelled as simulated counts for no real battery. */
    static List<String> asMeasured(List<String> messages) {
        return messages.stream()
                .map(message -> message.replace("\"simulated\":true", "\"simulated\":false"))
                .toList();
    }

    String message(int seq, String run, String fields) {
        return ("{'boot':'b','seq':" + seq + ",'run':'" + run + "'," + fields + "}").replace('\'', '"');
    }

    String start(int seq, String run, String procedure, String moreFields) {
        return message(seq, run, "'type':'start','procedure':'" + procedure + "','battery':'" + tag + "'" + moreFields);
    }

    void send(String... messages) {
        send(List.of(messages));
    }

    void send(List<String> messages) {
        for (int from = 0; from < messages.size(); from += BATCH) {
            List<String> batch = messages.subList(from, Math.min(messages.size(), from + BATCH));
            assertThat(sendAs(tester, batch).json().path("committed").asInt()).isEqualTo(batch.size());
        }
    }

    Api.Reply sendAs(String sender, List<String> messages) {
        return edge.post(
                "/edge/batches",
                new Uplink.Batch(messages.stream()
                        .map(each -> Uplink.Spooled.of(sender, System.currentTimeMillis(), each.getBytes(UTF_8)))
                        .toList()));
    }

    void status(long ageMs, String json) {
        var heartbeat = new Uplink.Heartbeat(
                List.of(new Uplink.HeldStatus(tester, ageMs, json.replace('\'', '"'))), 7, 9000, false);
        assertThat(edge.post("/edge/heartbeat", heartbeat).status()).isEqualTo(204);
    }

    List<String> reasonsSetAside() {
        return api.items("/set-aside?limit=1000&site=" + site).stream()
                .map(each -> each.path("reason").asString())
                .toList();
    }
}
