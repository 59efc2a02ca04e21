package org.cellbench.service.results.cranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import java.util.stream.Stream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class CcaFactorTest {
    @BeforeEach
    @AfterEach
    void restoreTheDefault() {
        API.send("DELETE", "/cca-factor", "").json();
        TestService.sql("DELETE FROM trusted_cca");
    }

    private static JsonNode test(Condition condition) {
        Workshop shop = new Workshop();
        API.register(shop.tag, shop.site);
        shop.send(shop.loadTest(condition, 1).stream()
                .map(message -> message.replace("\"simulated\":true", "\"simulated\":false"))
                .toList());
        return API.onlyRun(shop.tag);
    }

    private static Api.Reply enter(JsonNode run, double dinAmps) {
        return API.send(
                "PUT", "/runs/" + run.path("id") + "/trusted-cca", "{\"cca\":" + dinAmps + ",\"standard\":\"din\"}");
    }

    @Test
    void anAdoptedFitJudgesNewTestsAndLeavesOldOnesAlone() {
        List<JsonNode> runs =
                Stream.generate(() -> test(Condition.HEALTHY)).limit(5).toList();
        double estimate = runs.get(0).at("/result/ccaEstimate").asDouble();
        for (int i = 0; i < runs.size(); i++) {
            assertThat(API.send("PUT", "/cca-factor", "").problem(409)).contains("5 batteries");
            assertThat(enter(runs.get(i), estimate * (1.16 + 0.02 * i) / 1.68).status())
                    .isEqualTo(204);
        }

        JsonNode factor = API.send("PUT", "/cca-factor", "").json();

        assertThat(factor.at("/inForce/k").asDouble()).isCloseTo(0.84, within(0.002));
        assertThat(factor.at("/fit/scatterShare").asDouble()).isCloseTo(0.026, within(0.002));
        assertThat(test(Condition.HEALTHY).at("/result/ccaEstimate").asDouble()).isCloseTo(estimate * 1.2, within(2.0));
        assertThat(API.get("/runs/" + runs.get(0).path("id")).json()).isEqualTo(runs.get(0));
        assertThat(API.get("/cca-factor?simulated=true").json().at("/inForce/k").asDouble())
                .isEqualTo(0.7);

        runs.forEach(run -> enter(run, 2000));
        assertThat(API.send("PUT", "/cca-factor", "").problem(409)).contains("Check the readings");
    }

    @Test
    void aFlatBatteryTakesNoReading() {
        assertThat(enter(test(Condition.FLAT), 300).problem(409)).contains("charged battery");
    }
}
