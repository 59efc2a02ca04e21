package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.system.TestService.API;

import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** One log, imported for two batteries. */
class SameLogTest {
    private final Yard yard = new Yard();
    private final String log = Logs.discharge("2024-03-01T08:00", 3, 55);
    private final String first = yard.add("first");
    private final long firstRun = Stored.importLog(first, log);

    private Api.Reply importFor(String tag) {
        return API.upload("/imports/logs?battery=" + tag, log.getBytes(UTF_8));
    }

    @Test
    void theSecondBatteryGetsARunOfItsOwnThatNamesTheFirst() {
        String second = yard.add("second", Map.of("ratedAh", 150));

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
        Session session = Person.of(API, "technician").session();
        String preview = Session.outcome(session.upload("/import?battery=" + yard.add("second"), log));

        String page = session.send(session.request(preview).header("Accept-Language", "pt-BR"))
                .body();

        assertThat(page).contains("As mesmas amostras", first, "id=\"saving\"");
    }

    @Test
    void aBatteryAtAnotherSiteIsNotNamed() {
        assertThat(importFor(new Yard().add("far"))
                        .json()
                        .at("/source/warnings")
                        .toString())
                .contains("same samples", "another site")
                .doesNotContain(first);
    }

    @Test
    void aRunIsNotMovedToABatteryThatHasItsLogAlready() {
        long secondRun = Stored.importLog(yard.add("second"), log);

        assertThat(API.post("/runs/" + secondRun + "/move", Map.of("battery", first))
                        .problem(409))
                .contains(first + " has this log already");
    }
}
