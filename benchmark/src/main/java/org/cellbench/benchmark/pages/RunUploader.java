package org.cellbench.benchmark.pages;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellbench.benchmark.ServiceClient;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.Simulation;
import org.cellbench.simulator.Sketch;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Uploads simulated runs as an edge agent would, for the service to grade. Each call returns the run's id. */
final class RunUploader {
    /** This current empties a battery in four hours, which is quick to simulate. */
    private static final double DISCHARGE_MA_PER_AH = 250;

    private final ServiceClient administrator;
    private final String edgeToken;
    private int runs;

    RunUploader(ServiceClient administrator) throws IOException, InterruptedException {
        this.administrator = administrator;
        edgeToken = administrator
                .post("/api/v1/edges", Map.of("site", SimulatedFleet.SITE, "name", "Benchmark"))
                .path("token")
                .asString();
    }

    long loadTest(String tag) throws IOException, InterruptedException {
        Sketch sketch = new Sketch(Secret.generate().substring(0, 8), ++runs);
        return send(tag, sketch.loadTest(model(tag), tag, Instant.now()).messages());
    }

    long capacityTest(String tag) throws IOException, InterruptedException {
        BatterySpec battery = model(tag);
        Params params = battery.params().with(Params.CURRENT_MA, Math.round(DISCHARGE_MA_PER_AH * battery.ratedAh()));
        return send(
                tag,
                Simulation.of(Procedure.CAPACITY_TEST, battery, tag, params, Instant.now(), ++runs)
                        .messages());
    }

    private BatterySpec model(String tag) throws IOException, InterruptedException {
        JsonNode battery = read("/api/v1/batteries/" + tag);
        return Condition.HEALTHY.battery(
                Chemistry.FLOODED,
                battery.path("ratedAh").asDouble(),
                battery.path("ratedCca").asDouble());
    }

    private long send(String tag, List<UpMessage> messages) throws IOException, InterruptedException {
        for (int from = 0; from < messages.size(); from += Uplink.BATCH_MESSAGES) {
            var batch = new Uplink.Batch(messages.stream()
                    .skip(from)
                    .limit(Uplink.BATCH_MESSAGES)
                    .map(each -> Uplink.Spooled.of(SimulatedFleet.TESTER, System.currentTimeMillis(), Wire.write(each)))
                    .toList());
            administrator.send(
                    administrator
                            .request(Uplink.BATCHES)
                            .setHeader("Authorization", "Bearer " + edgeToken)
                            .header("Content-Type", "application/json")
                            .POST(HttpRequest.BodyPublishers.ofByteArray(
                                    JsonMapper.shared().writeValueAsBytes(batch))),
                    HttpResponse.BodyHandlers.discarding());
        }
        String boot = messages.get(0).header().key().boot();
        return read("/api/v1/batteries/" + tag + "/runs")
                .path("items")
                .valueStream()
                .filter(run -> run.path("boot").asString("").equals(boot))
                .findFirst()
                .orElseThrow(() -> new IOException("the service did not store a run of " + tag))
                .path("id")
                .asLong();
    }

    private JsonNode read(String path) throws IOException, InterruptedException {
        return JsonMapper.shared().readTree(administrator.get(path));
    }
}
