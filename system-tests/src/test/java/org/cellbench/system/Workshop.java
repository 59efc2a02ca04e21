package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.system.TestService.API;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.Recording;
import org.cellbench.simulator.Simulation;

/** A site of its own for one test, with a tester, speaking to the service as its edge agent does. */
final class Workshop {
    private static final int BATCH = 500;
    private static final AtomicInteger COUNT = new AtomicInteger();

    final String site = "site-" + COUNT.incrementAndGet();
    final String tester = site + "-tester";
    final String tag = site + "-battery";
    final String testerPassword;
    final Api edge;

    Workshop() {
        API.post("/sites", Map.of("code", site, "name", site)).json();
        testerPassword = API.post("/testers", Map.of("id", tester, "site", site))
                .json()
                .path("password")
                .asString();
        edge = API.as(API.post("/edges", Map.of("site", site, "name", site))
                .json()
                .path("token")
                .asString());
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
        var heartbeat =
                new Uplink.Heartbeat(List.of(new Uplink.HeldStatus(tester, ageMs, json.replace('\'', '"'))), 7, 9000);
        assertThat(edge.post("/edge/heartbeat", heartbeat).status()).isEqualTo(204);
    }

    List<String> reasonsSetAside() {
        return API.items("/set-aside?limit=1000").stream()
                .filter(each -> each.path("site").asString().equals(site))
                .map(each -> each.path("reason").asString())
                .toList();
    }
}
