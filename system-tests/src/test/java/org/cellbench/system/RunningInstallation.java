package org.cellbench.system;

import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Simulation;
import tools.jackson.databind.JsonNode;

/** A running `up`. No log of it may hold any of {@code secrets}, to which tests add those that they make. */
record RunningInstallation(
        Path scratch, Path data, Program up, JsonNode access, Api api, String edgeMetricsUrl, List<String> secrets) {
    /** A new tester at the site of the built-in edge agent. */
    MqttLogin addTester(String id) {
        String password = api.post("/testers", Map.of("id", id, "site", "workshop"))
                .json()
                .path("password")
                .asString();
        secrets.add(password);
        return new MqttLogin("127.0.0.1", access.at("/mqtt/port").asInt(), id, password);
    }

    static List<String> loadTestOf(String tag, long seed) {
        BatterySpec battery = Condition.HEALTHY.battery(Chemistry.FLOODED, 60, 500);
        return Workshop.asText(Simulation.of(Procedure.LOAD_TEST, battery, tag, battery.params(), Instant.now(), seed));
    }

    Metrics edgeMetrics() {
        return Metrics.at(edgeMetricsUrl + "/metrics", "");
    }

    Metrics serviceMetrics() {
        return Metrics.at(api.url() + "/actuator/prometheus", api.token());
    }

    void awaitRefusal(String reason) {
        await().atMost(Api.TIMEOUT)
                .until(() -> edgeMetrics().value("cellbench_edge_refusals_total{reason=\"" + reason) > 0);
    }
}
