package org.cellbench.service.results.capacity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.io.InputStream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** A capacity test is judged by the terms of its battery's own rating, and asks for those that it lacks. */
class CapacityTermsTest {
    private final Workshop shop = new Workshop();

    private String record(String rating) {
        return "{'tag':'" + shop.tag + "','site':'" + shop.site + "','chemistry':'flooded'," + rating + "}";
    }

    private void register(String rating) {
        API.post("/batteries", record(rating)).json();
    }

    private void describe(String rating) {
        API.put("/batteries/" + shop.tag, record(rating)).json();
    }

    private JsonNode importLog(byte[] log) {
        return API.upload("/imports/logs?battery=" + shop.tag, log).json();
    }

    private JsonNode importDischarge(String day, double amps, double ah) {
        return importLog(TestLogs.discharge(day + "T08:00", amps, ah).getBytes(UTF_8));
    }

    private static JsonNode capacity(JsonNode run) {
        return API.get("/runs/" + run.path("id")).json().path("capacity");
    }

    @ParameterizedTest
    @CsvSource({"bank-8h-rate.csv,8,1.75,0.775,77.5 %", "bank-10h-rate.csv,10,1.80,0.79,79 %"})
    void aWornBankIsWatchedUntilItsLabelIsKnownAndThenCondemned(
            String file, double hours, double endVolts, double share, String percent) throws IOException {
        register("'cells':24,'ratedAh':200");
        JsonNode run;
        try (InputStream log = getClass().getResourceAsStream("/banks/" + file)) {
            run = importLog(log.readAllBytes());
        }
        assertThat(run.at("/capacity/verdict").asString()).isEqualTo("WATCH");
        assertThat(run.at("/capacity/advice").asString()).contains("Enter the hour rate and end voltage");

        describe("'cells':24,'ratedAh':200,'ratedHours':" + hours + ",'endVoltsPerCell':" + endVolts);

        JsonNode capacity = capacity(run);
        assertThat(capacity.path("verdict").asString()).isEqualTo("REPLACE");
        assertThat(capacity.path("share").asDouble()).isCloseTo(share, within(1e-9));
        assertThat(capacity.path("summary").asString()).contains(percent + " of the rated 200 Ah");
        assertThat(capacity.path("method").asString()).isEqualTo("capacity-peukert/2");
        assertThat(API.items("/work?site=" + shop.site).get(0).path("cause").asString())
                .isEqualTo("CAPACITY_LOST");
    }

    @Test
    void aBatteryWithOnlyCcaIsToldWhatItGaveAndJudgedOnceItHasReserveMinutes() {
        register("'cells':6,'ratedCca':950");
        importDischarge("2024-01-01", 25, 50);
        JsonNode run = importDischarge("2024-03-01", 25, 47.5);
        assertThat(run.at("/capacity/verdict").asString()).isEqualTo("AT_LEAST");
        assertThat(run.at("/capacity/ratedAh").isNull()).isTrue();
        assertThat(run.at("/capacity/reasons/0").asString()).contains("25 A for 114 minutes, down to 10.50 V");
        assertThat(run.at("/capacity/advice").asString()).contains("enter its rated Ah or its reserve minutes");
        assertThat(API.get("/runs/" + run.path("id") + "/report.pdf").status()).isEqualTo(200);

        describe("'cells':6,'ratedCca':950,'reserveMinutes':120");

        assertThat(capacity(run).path("summary").asString()).contains("95 % of the rated 120 reserve minutes");
        assertThat(API.get("/batteries/" + shop.tag + "/trends")
                        .json()
                        .at("/trends/0/limit")
                        .asDouble())
                .isEqualTo(25);
    }

    @Test
    void anInventoryThatGivesTheHoursAnswersToo() {
        register("'cells':6,'ratedAh':200");
        JsonNode run = importDischarge("2024-03-01", 25, 155);

        API.upload("/imports/batteries?site=" + shop.site, ("tag,ratedHours\n" + shop.tag + ",8\n").getBytes(UTF_8))
                .json();

        await().atMost(Api.TIMEOUT)
                .until(() -> capacity(run).path("verdict").asString().equals("REPLACE"));
    }

    @Test
    void aResultOfTheFirstMethodKeepsItsVerdictAndIsNoFallToTheNext() {
        register("'cells':6,'ratedAh':200,'ratedHours':20");
        JsonNode old = importDischarge("2024-03-01", 25, 155);
        TestService.sql("""
                UPDATE result SET method = 'capacity-peukert/1', rated_hours = NULL,
                content = content - 'method' - 'rated' WHERE run_id = ?""", old.path("id").asLong());
        JsonNode stored = capacity(old);
        assertThat(stored.path("verdict").asString()).isEqualTo("GOOD");

        describe("'cells':6,'ratedAh':200,'ratedHours':8");
        importDischarge("2024-01-01", 25, 160);
        importDischarge("2024-06-01", 25, 150);

        assertThat(capacity(old)).isEqualTo(stored);
        assertThat(stored.path("method").asString()).isEqualTo("capacity-peukert/1");
        assertThat(API.get("/batteries/" + shop.tag + "/trends")
                        .json()
                        .at("/trends/0/points")
                        .valueStream()
                        .map(point -> Math.round(point.path("value").asDouble())))
                .containsExactly(160L, 155L, 150L);
    }
}
