package org.cellbench.service.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ResultImportTest {
    private final TestFleet fleet = new TestFleet();
    private final String tag = fleet.add("a");

    /** In the file, @ stands for the site's prefix. */
    private Api.Reply send(String options, String file) {
        return API.upload(
                "/imports/results" + options + (options.contains("?") ? "&" : "?") + "site=" + fleet.shop.site,
                file.replace("@", fleet.tag("")).getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Tag,Date,Volts,CCA,Result,Temp\n@a,2024-03-25 14:30,12.65,1050,Good,20\n",
                "Battery tests\n\nBattery ID\tTest date\tTime\tVoltage (mV)\tMeasured CCA\tDecision\tTemp F\n\n@A\t3/25/2024\t2:30 PM\t12,650\t1,050\tGOOD BATTERY\t68\n",
                "Etiqueta;Data;Hora;Tensão (V);CCA medido;Resultado;Temperatura\r\n@a;25/03/2024;14:30;12,65;1.050;Boa;20 °C\r\n",
                "Tag,Date,Voltage,CCA,Result,Temp\n,,[mV],A,-,°F\n@a,2024-03-25 14:30,12650,1050,Good,68\n",
                "Tag,\"CCA, low\",Date,Volts,CCA,Result,Temp\n@a,1,2024-03-25 14:30,12.65,1050,Good,20\n",
                "tag,date,volts,cca,verdict,temperature\n@a,45376.6041666667,12.65 V,1050 A,pass,68\n"
            })
    void anOrdinaryFileReadsLikeACleanOne(String file) {
        API.put("/sites/" + fleet.shop.site, "{'name':'Tokyo','timeZone':'Asia/Tokyo'}")
                .json();

        assertThat(send("", file).json().path("created").asInt()).isOne();
        JsonNode run = API.onlyRun(tag);
        assertThat(run.path("startedAt").asString()).isEqualTo("2024-03-25T05:30:00Z");
        assertThat(run.path("figures").toString().replace('"', '\''))
                .contains("'restVolts':12.65", "'cca':1050.0", "'tempC':20.0", "'instrumentVerdict':'GOOD'");
    }

    @Test
    void eachKindIsToldByItsFiguresAndTheSameRowsAddNothing() {
        String file = """
    Tag,Date,Rest voltage,Measured CCA,Load voltage,Load amps,Rated CCA,Vehicle
    @a,2024-01-01,12.7,480,,,,
    @a,2024-02-01,12.7,,10.4,250,,
    @a,2024-03-01,12.1,,,,,
    @new,2024-03-01,12.7,300,,,700,@van
    @new,2024-03-01,12.7,300,,,700,@van
    """;

        assertThat(send("/preview", file).json().path("created").asInt()).isEqualTo(4);
        assertThat(fleet.list("/runs")).isEmpty();
        assertThat(send("", file).json().path("created").asInt()).isEqualTo(4);
        assertThat(API.items("/batteries/" + tag + "/runs"))
                .extracting(run -> run.path("procedure").asString())
                .containsExactly("rest_voltage", "load_test", "conductance_test");
        assertThat(API.get("/assets/" + fleet.tag("van")).json().path("task").asString())
                .isEqualTo("REPLACE");

        StoredRuns.markVoid(API.onlyRun(fleet.tag("new")).path("id").asLong());
        JsonNode again = send("", file + "@a,2024-04-01,12.7,470,,,,\n").json();
        assertThat(again.path("created").asInt()).isOne();
        assertThat(again.path("unchanged").asInt()).isEqualTo(5);
    }

    @Test
    void anOldFailureGoesOnTheWorkListAndOnlyARecentOneRaisesAnAlert() {
        String recent = fleet.add("b");
        send("", "Tag,Date,Volts,CCA\n@a,2024-01-01,12.7,200\n@b," + TestFleet.daysAgo(2) + ",12.7,200\n")
                .json();

        assertThat(fleet.values("/work?task=replace", "tag")).containsExactlyInAnyOrder("a", "b");
        assertThat(StoredRuns.alerts(tag)).isEmpty();
        assertThat(StoredRuns.alerts(recent)).containsExactly("REPLACE");
        fleet.typeCca(tag, 0, 200);
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");
    }

    @Test
    void anOldResultNeverOutranksALaterOneAndAnImportedChargeRegradesATest() {
        long low = fleet.type(tag, 30, "conductance_test", "'restVolts':10.5,'cca':80")
                .path("id")
                .asLong();
        fleet.typeCca(tag, 1, 480);
        send(
                        "",
                        "Tag,Date,Kind of test,Volts,CCA\n@a,2024-01-01,Conductance,12.7,200\n@a,"
                                + TestFleet.daysAgo(31) + ",Charged,,\n")
                .json();

        assertThat(fleet.task(tag)).isEqualTo("NONE");
        assertThat(StoredRuns.verdict(low)).isEqualTo("BAD_CELL");
    }

    @Test
    void badRowsAreNamedAndStopTheImportUnlessTheyAreLeftOut() {
        String file =
                "Tag,Date,Volts,CCA\n@a,2024-01-01,12.7,480\n@a,2024-01-02,126,480\n@a,2999-01-01,12.7,480\n@a,3/4/2024,12.7,480\n@a,2024-01-03,12.7,lots\n@stranger,2024-01-01,12.7,480\n";

        assertThat(send("", file).problem(400))
                .contains(
                        "Line 3: This battery cannot have 126",
                        "Line 4: The date",
                        "Line 5: The date “3/4/2024” could be",
                        "Line 6: “lots”",
                        "Line 7: No battery has the tag");
        assertThat(fleet.list("/runs")).isEmpty();
        JsonNode report = send("?skipErrors=true&dateOrder=dmy", file).json();
        assertThat(report.path("created").asInt()).isEqualTo(2);
        assertThat(report.path("rowsWithErrors").asInt()).isEqualTo(4);
        assertThat(send("", "Tag,Volts\n@a,12.7\n").problem(400)).contains("dateColumn");
    }

    @Test
    void aSavedMappingReadsTheNextFileEvenWithItsColumnsMoved() {
        String name = fleet.tag("export");
        send(
                        "?tagColumn=1&dateColumn=2&restVoltsColumn=3&ccaColumn=4&dateOrder=mdy&instrument=Blue&saveMapping="
                                + name,
                        "Key,Stamp,U0,Ik\n@a,1/2/2024,12.7,480\n")
                .json();

        send("?mapping=" + name, "Ik,Key,U0,Stamp\n455,@a,12.6,3/4/2024\n").json();
        JsonNode run = API.items("/batteries/" + tag + "/runs").get(0);
        assertThat(run.path("startedAt").asString()).startsWith("2024-03-04");
        assertThat(run.path("instrument").asString()).isEqualTo("Blue");
        assertThat(run.at("/result/ccaEstimate").asInt()).isEqualTo(455);
        assertThat(send("?mapping=" + name, "Key,Stamp,U0\n@a,5/6/2024,12.7\n").problem(400))
                .contains("“Ik”");

        Api manager = TestUser.of(API, "manager", fleet.shop.site).api();
        manager.send(
                        "DELETE",
                        "/import-mappings/"
                                + manager.items("/import-mappings").get(0).path("id"),
                        "")
                .ok();
        assertThat(send("?mapping=" + name, "Key\n@a\n").problem(400)).contains("no saved mapping");
    }

    @Test
    void aFileOfSeveralPartsIsSavedWholeWithItsProgress() {
        Session session = TestUser.of(API, "manager", fleet.shop.site).session();
        String rows = IntStream.range(0, 2_100)
                .mapToObj(i -> fleet.tag("n" + i % 30) + ","
                        + LocalDate.parse("2024-01-01").plusDays(i / 30) + ",12.7,480,500\n")
                .collect(Collectors.joining());
        String preview = Session.outcome(session.upload(
                        "/inventory?kind=results&site=" + fleet.shop.site,
                        "Tag,Date,Volts,Measured CCA,Rated CCA\n" + rows))
                .replaceFirst("\\?.*", "");

        assertThat(Session.outcome(session.post(preview, Map.of()))).isEqualTo("/runs");
        assertThat(session.page(preview + "/progress")).isEqualTo("{\"rowsDone\":2100,\"rowsTotal\":2100}");
        assertThat(API.get("/exports/runs.csv?verdict=good&site=" + fleet.shop.site)
                        .ok()
                        .lines())
                .hasSize(2_101);
    }
}
