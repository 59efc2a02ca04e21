package org.cellbench.service.typed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.diagnostics.cranking.InstrumentVerdicts;
import org.cellbench.service.testing.Sender;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class TypedResultTest {
    private final TestFleet fleet = new TestFleet();
    private final String tag = fleet.add("a");

    @Test
    void aTypedTestIsARunLikeAnyOther() throws IOException {
        JsonNode run = fleet.type(
                tag, 0, "conductance_test", "'restVolts':12.6,'cca':300,'instrument':'=Handheld <b>','tempC':18");

        assertThat(run.at("/result/verdict").asString()).isEqualTo("REPLACE");
        assertThat(run.at("/result/ccaEstimate").asInt()).isEqualTo(300);
        assertThat(run.path("typed").asBoolean()).isTrue();
        assertThat(run.path("sampleCount").asInt()).isZero();
        assertThat(API.onlyRun(tag).path("result"))
                .isEqualTo(API.get("/runs/" + run.path("id")).json().path("result"));
        assertThat(fleet.task(tag)).isEqualTo("REPLACE");
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");
        assertThat(fleet.list("/audit?thing=run").toString()).contains("conductance_test", "300");
        assertThat(API.get("/exports/runs.csv?site=" + fleet.shop.site).ok()).contains("Typed: =Handheld <b>");
        TestUser viewer = TestUser.of(API, "viewer", fleet.shop.site);
        assertThat(viewer.call("GET", "/runs/" + run.path("id") + "/report.pdf", Map.of())
                        .ok())
                .contains("Replace", "=Handheld <b>", "300");
        assertThat(viewer.session().page("/runs/" + run.path("id")))
                .contains("=Handheld &lt;b&gt;")
                .doesNotContain("samples.csv");
    }

    @ParameterizedTest
    @CsvSource({
        "480,Replace,GOOD,REPLACE",
        "300,Good,REPLACE,REPLACE",
        "480,Charge & Retest,GOOD,CHARGE",
        "480,Boa,GOOD,NONE"
    })
    void bothVerdictsAreKeptAndTheWorkListFollowsTheWorse(int cca, String said, String own, String task) {
        JsonNode result = fleet.type(
                        tag,
                        0,
                        "conductance_test",
                        "'restVolts':12.7,'cca':%d,'instrumentVerdict':'%s'".formatted(cca, said))
                .path("result");

        assertThat(result.path("verdict").asString()).isEqualTo(own);
        assertThat(result.path("instrumentVerdict").asString())
                .isEqualTo(InstrumentVerdicts.named(said).orElseThrow().name());
        assertThat(fleet.task(tag)).isEqualTo(task);
    }

    @Test
    void aRestVoltageNeverSaysGoodAndNeverClearsAReplace() {
        assertThat(fleet.type(tag, 9, "rest_voltage", "'restVolts':12.8")
                        .path("result")
                        .isNull())
                .isTrue();
        assertThat(fleet.task(tag)).isEqualTo("NEVER_TESTED");
        assertThat(fleet.standing(tag).path("health").asString()).isEqualTo("UNKNOWN");

        fleet.typeRest(tag, 8, 12.1);
        assertThat(fleet.task(tag)).isEqualTo("CHARGE");

        fleet.typeCca(tag, 7, 200);
        fleet.type(tag, 6, "charge", "");
        fleet.typeRest(tag, 5, 12.8);
        assertThat(fleet.task(tag)).isEqualTo("REPLACE");
    }

    @Test
    void aChargeMakesARetestDueAndTellsABadCellFromAFlatBatteryEvenIfTypedLater() {
        fleet.typeCca(tag, 9, 480);
        fleet.type(tag, 8, "charge", "");
        assertThat(fleet.task(tag)).isEqualTo("RETEST");

        long low = fleet.type(tag, 1, "conductance_test", "'restVolts':10.5,'cca':80")
                .path("id")
                .asLong();
        assertThat(StoredRuns.verdict(low)).isEqualTo("CHARGE_AND_RETEST");
        long charge = fleet.type(tag, 2, "charge", "").path("id").asLong();
        assertThat(StoredRuns.verdict(low)).isEqualTo("BAD_CELL");
        StoredRuns.markVoid(charge);
        assertThat(StoredRuns.verdict(low)).isEqualTo("CHARGE_AND_RETEST");
    }

    @Test
    void aTypedChargeCountsForATestersRunToo() {
        Sender sender = Sender.measuring();
        API.register(sender.shop.tag, sender.shop.site);
        fleet.type(sender.shop.tag, 2, "charge", "");

        assertThat(StoredRuns.verdict(sender.lowTest(sender.shop.tag, Sender.daysAgo(1))))
                .isEqualTo("BAD_CELL");
    }

    @Test
    void itIsMovedVoidedAndGradedOnceItsBatteryHasARating() {
        String other = fleet.tag("unrated");
        String label = "{'tag':'%s','site':'%s','chemistry':'flooded','cells':6,'ratedAh':100%%s}"
                .formatted(other, fleet.shop.site);
        API.post("/batteries", label.formatted("")).json();
        long id = fleet.typeCca(tag, 1, 480);

        API.post("/runs/" + id + "/move", Map.of("battery", other)).json();
        assertThat(StoredRuns.verdict(id)).isEqualTo("NEEDS_RATING");
        API.put("/batteries/" + other, label.formatted(",'ratedCca':900")).json();
        API.awaitVerdict(other, "REPLACE");
        assertThat(fleet.task(tag)).isEqualTo("NEVER_TESTED");
        StoredRuns.markVoid(id);
        assertThat(fleet.task(other)).isEqualTo("NEVER_TESTED");
    }

    @Test
    void trendsCompareOnlyLikeInstruments() {
        for (int i = 0; i < 4; i++) {
            fleet.type(
                    tag,
                    400 - 40 * i,
                    "conductance_test",
                    "'restVolts':12.7,'cca':520,'instrument':'Old " + (i % 2 == 0 ? "one" : "ONE") + "'");
            fleet.type(tag, 160 - 40 * i, "conductance_test", "'restVolts':12.7,'cca':410,'instrument':'New one'");
        }

        assertThat(API.get("/batteries/" + tag + "/trends").json().path("trends"))
                .hasSize(2)
                .allSatisfy(trend -> {
                    assertThat(trend.path("points")).hasSize(4);
                    assertThat(trend.at("/forecast/outlook").asString()).isEqualTo("STEADY");
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    'procedure':'rest_voltage','restVolts':126                                | cannot have 126 V
    'procedure':'rest_voltage','restVolts':-12.6                              | must be a number from
    'procedure':'rest_voltage'                                                | voltage at rest is needed
    'procedure':'rest_voltage','restVolts':12.6,'at':'2999-01-01T00:00:00Z'   | is in the future
    'procedure':'rest_voltage','restVolts':12.6,'at':'yesterday'              | must be written like
    'procedure':'rest_voltage','restVolts':12.6,'instrumentVerdict':'replace' | needs a conductance test
    'procedure':'conductance_test','restVolts':12.6                           | measured CCA
    'procedure':'conductance_test','restVolts':12.6,'cca':50000               | from 1 to 5000
    'procedure':'conductance_test','restVolts':12.6,'cca':500,'tempC':250     | temperature
    'procedure':'conductance_test','restVolts':12.6,'cca':500,'ccaStandard':'X' | CCA standard
    'procedure':'conductance_test','restVolts':12.6,'instrumentVerdict':'meh' | none of these
    'procedure':'load_test','restVolts':12.6,'loadVolts':12.7,'loadAmps':100  | must be lower
    'procedure':'load_test','restVolts':12.6,'loadVolts':10.7                 | load in amps
    'procedure':'capacity_test'                                               | must be one of
    """)
    void anImpossibleFigureIsRefusedWithItsCause(String fields, String cause) {
        assertThat(API.post("/batteries/" + tag + "/runs", "{" + fields + "}")
                        .problem(400)
                        .replace('\u00a0', ' '))
                .contains(cause);
        assertThat(API.items("/batteries/" + tag + "/runs")).isEmpty();
    }

    @Test
    void theFormAddsANewBatteryOnlyWithItsResultAndTakesARepeatOnce() {
        Session session = TestUser.of(API, "technician", fleet.shop.site).session();
        Map<String, String> form = new HashMap<>(Map.of(
                "tag",
                fleet.tag("new"),
                "procedure",
                "load_test",
                "restVolts",
                "126",
                "loadVolts",
                "9,5",
                "loadAmps",
                "300 A",
                "tempF",
                "50",
                "cca",
                "left over",
                "formId",
                "one"));
        form.putAll(Map.of("site", fleet.shop.site, "chemistry", "flooded", "cells", "6", "ratedCca", "600"));

        assertThat(session.post("/type-result", form).body())
                .contains("cannot have 126", "value=\"9,5\"", "value=\"600\"");
        API.get("/batteries/" + fleet.tag("new")).problem(404);

        form.put("restVolts", "12,6");
        assertThat(Session.outcome(session.post("/type-result", form)))
                .startsWith("/type-result?done=")
                .isEqualTo(Session.outcome(session.post("/type-result", form)));
        JsonNode result = API.onlyRun(fleet.tag("new")).path("result");
        assertThat(result.path("tempC").asDouble()).isEqualTo(10);
        assertThat(result.path("verdict").asString()).isEqualTo("GOOD");
    }

    @Test
    void aTesterCannotSendAProcedureThatHasNoCurve() {
        fleet.shop.send(fleet.shop.start(1, "1", "conductance_test", ""));

        assertThat(fleet.shop.reasonsSetAside()).singleElement().asString().contains("procedure");
    }
}
