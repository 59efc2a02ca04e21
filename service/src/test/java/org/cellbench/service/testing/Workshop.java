package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.service.batteries.Battery;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Recording;
import org.cellbench.simulator.Simulation;
import tools.jackson.databind.JsonNode;

/** A site of its own for one test, with a tester, speaking to the service as its edge agent does. */
public final class Workshop {
    private static final int BATCH = 500;
    private static final AtomicInteger COUNT = new AtomicInteger();

    public final String site;
    public final String tester;
    public final String tag;
    public final String testerPassword;
    public final long edgeId;
    public final Api edge;
    public final Api api;

    private boolean shared;

    public Workshop() {
        this(API, "site-" + COUNT.incrementAndGet());
        shared = true;
    }

    public Workshop(Api api, String site) {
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

    public MqttLogin login(int port) {
        return new MqttLogin("127.0.0.1", port, tester, testerPassword);
    }

    /** The messages of a simulated load test of {@link #tag}. */
    public List<String> loadTest(Condition condition, long seed) {
        BatterySpec battery = condition.battery(Chemistry.FLOODED, 60, 500);
        return asText(Simulation.of(Procedure.LOAD_TEST, battery, tag, battery.params(), Instant.now(), seed));
    }

    public static List<String> asText(Recording recording) {
        return recording.messages().stream()
                .map(message -> new String(Wire.write(message), UTF_8))
                .toList();
    }

    /** A run that is labelled as simulated counts for no real battery. */
    public static List<String> asMeasured(List<String> messages) {
        return messages.stream()
                .map(message -> message.replace("\"simulated\":true", "\"simulated\":false"))
                .toList();
    }

    public String message(int seq, String run, String fields) {
        return ("{'boot':'b','seq':" + seq + ",'run':'" + run + "'," + fields + "}").replace('\'', '"');
    }

    public String start(int seq, String run, String procedure, String moreFields) {
        return message(seq, run, "'type':'start','procedure':'" + procedure + "','battery':'" + tag + "'" + moreFields);
    }

    public void send(String... messages) {
        send(List.of(messages));
    }

    public void send(List<String> messages) {
        for (int from = 0; from < messages.size(); from += BATCH) {
            List<String> batch = messages.subList(from, Math.min(messages.size(), from + BATCH));
            assertThat(sendAs(tester, batch).json().path("committed").asInt()).isEqualTo(batch.size());
        }
    }

    /** On the shared service, it returns only once the runs that the messages end are graded. */
    public Api.Reply sendAs(String sender, List<String> messages) {
        Api.Reply reply = sendWithoutWaiting(sender, messages);
        if (shared) {
            StoredRuns.awaitGraded(sender);
        }
        return reply;
    }

    public Api.Reply sendWithoutWaiting(String sender, List<String> messages) {
        return edge.post(
                "/edge/batches",
                new Uplink.Batch(messages.stream()
                        .map(each -> Uplink.Spooled.of(sender, System.currentTimeMillis(), each.getBytes(UTF_8)))
                        .toList()));
    }

    public void status(long ageMs, String json) {
        var heartbeat = new Uplink.Heartbeat(
                List.of(new Uplink.HeldStatus(tester, ageMs, json.replace('\'', '"'))), 7, 9000, false);
        assertThat(edge.post("/edge/heartbeat", heartbeat).status()).isEqualTo(204);
        if (shared) {
            StoredRuns.awaitThat(
                    "NOT EXISTS (SELECT FROM event_publication WHERE listener_id = 'results.testerBooted')");
        }
    }

    public List<String> reasonsSetAside() {
        return api.items("/set-aside?limit=1000&site=" + site).stream()
                .map(each -> each.path("reason").asString())
                .toList();
    }

    /** Stores a battery under a tag that the API refuses, as a release with a looser rule did. */
    public void registerUnchecked(String otherTag) {
        API.register(tag, site);
        TestService.sql(
                "UPDATE battery SET tag = ?, tag_key = ? WHERE tag = ?", otherTag, Battery.keyOf(otherTag), tag);
    }

    /** Sends a simulated test of a healthy battery that has this tag. */
    public void sendLoadTest(String otherTag, int seed) {
        send(loadTest(Condition.HEALTHY, seed).stream()
                .map(each -> each.replace('"' + tag + '"', Api.JSON.writeValueAsString(otherTag)))
                .toList());
    }
}
