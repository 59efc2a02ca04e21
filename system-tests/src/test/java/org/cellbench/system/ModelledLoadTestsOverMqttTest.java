package org.cellbench.system;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.LoadTestSender;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Load tests from a physical model, whose true CCA is known, go through a real edge agent to the service. */
class ModelledLoadTestsOverMqttTest {
    private final TestFleet fleet = new TestFleet();
    private final Workshop shop = fleet.shop;
    private final LoadTestSender loadTests = new LoadTestSender(shop);

    @Test
    void theModelledTestsSentOverMqttGetHonestVerdicts(@TempDir Path spool) throws Exception {
        Path file = Path.of(System.getProperty("cellbench.logs"), "modelled-load-tests", "curves.csv");
        assumeTrue(Files.exists(file), "No modelled load tests at " + file);
        Map<String, List<String[]>> tests = Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .collect(groupingBy(row -> row[0]));
        List<String> all = new ArrayList<>();
        tests.forEach((name, rows) -> {
            List<long[]> samples = rows.stream()
                    .map(row -> new long[] {Long.parseLong(row[4]), Long.parseLong(row[5]), Long.parseLong(row[6])})
                    .toList();
            // One rating puts the battery just at 70 %, and the other just under it.
            int onTheLimit = Integer.parseInt(rows.get(0)[1]) * 10 / 7;
            for (int more = 0; more <= 1; more++) {
                String tag = fleet.add(name + "-" + more, Map.of("chemistry", "agm", "ratedCca", onTheLimit + more));
                all.addAll(loadTests.messages(tag, samples));
            }
        });

        try (EdgeAgent edge = EdgeAgents.start(shop, spool, API.url());
                Publisher tester = new Publisher(shop.login(edge.mqttPort().orElseThrow()))) {
            tester.send(all);
            await().atMost(Api.TIMEOUT)
                    .until(() -> API.allItems("/runs?tester=" + shop.tester).stream()
                                    .filter(run -> run.hasNonNull("result"))
                                    .count()
                            == 2 * 72);
        }

        tests.forEach((name, rows) -> {
            double trueCca = Double.parseDouble(rows.get(0)[1]);
            JsonNode sound = API.onlyRun(fleet.tag(name + "-0")).path("result");
            JsonNode worn = API.onlyRun(fleet.tag(name + "-1")).path("result");
            double low = sound.path("ccaLow").asDouble();
            double high = sound.path("ccaHigh").asDouble();

            assertThat(trueCca).as(name).isBetween(low, high);
            assertThat(sound.path("verdict").asString()).as(name).isEqualTo("MARGINAL");
            assertThat(worn.path("verdict").asString()).as(name).isIn("MARGINAL", "REPLACE");
            if (rows.get(0)[3].equals("2") && Double.parseDouble(rows.get(0)[2]) >= 0.55) {
                assertThat(sound.path("ccaEstimate").asDouble()).isCloseTo(trueCca, withinPercentage(5));
                assertThat(high - low).isLessThanOrEqualTo(0.15 * trueCca);
            }
        });
    }
}
