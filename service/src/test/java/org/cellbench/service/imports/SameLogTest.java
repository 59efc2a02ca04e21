package org.cellbench.service.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.Map;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** One log, imported for two batteries. */
class SameLogTest {
    private final TestFleet fleet = new TestFleet();
    private final String log = TestLogs.discharge("2024-03-01T08:00", 3, 55);
    private final String first = fleet.add("first");
    private final long firstRun = StoredRuns.importLog(first, log);

    private Api.Reply importFor(String tag) {
        return API.upload("/imports/logs?battery=" + tag, log.getBytes(UTF_8));
    }

    @Test
    void theSecondBatteryGetsARunOfItsOwnThatNamesTheFirst() {
        String second = fleet.add("second", Map.of("ratedAh", 150));

        Api.Reply reply = importFor(second);

        JsonNode run = reply.json();
        assertThat(run.path("battery").asString()).isEqualTo(second);
        assertThat(reply.status()).isEqualTo(201);
        assertThat(run.at("/capacity/ratedAh").asDouble()).isEqualTo(150);
        assertThat(run.at("/source/warnings").toString()).contains("same samples", first);
        assertThat(API.onlyRun(first).path("id").asLong()).isEqualTo(firstRun);
        assertThat(importFor(second).status()).isEqualTo(200);
        assertThat(API.onlyRun(second)).isEqualTo(run);
    }

    @Test
    void thePreviewSaysSoInItsReadersLanguageAndStillOffersToSave() {
        Session session = TestUser.of(API, "technician").session();
        String preview = Session.outcome(session.upload("/import?battery=" + fleet.add("second"), log));

        String page = session.send(session.request(preview).header("Accept-Language", "pt-BR"))
                .body();

        assertThat(page).contains("As mesmas amostras", first, "id=\"saving\"");
    }

    @Test
    void aBatteryAtAnotherSiteIsNotNamed() {
        assertThat(importFor(new TestFleet().add("far"))
                        .json()
                        .at("/source/warnings")
                        .toString())
                .contains("same samples", "another site")
                .doesNotContain(first);
    }

    @Test
    void aRunIsNotMovedToABatteryThatHasItsLogAlready() {
        long secondRun = StoredRuns.importLog(fleet.add("second"), log);

        assertThat(API.post("/runs/" + secondRun + "/move", Map.of("battery", first))
                        .problem(409))
                .contains(first + " has this log already");
    }
}
