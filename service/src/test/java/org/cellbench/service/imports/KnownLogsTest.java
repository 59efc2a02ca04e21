package org.cellbench.service.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.service.testing.KnownLog;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Measured logs and awkward made-up ones, each against its known values, by upload. */
class KnownLogsTest {
    /** It has no Ah, which an import must do without. */
    private static String routeForNewBattery() {
        Workshop shop = new Workshop();
        API.post(
                        "/batteries",
                        Map.of("tag", shop.tag, "site", shop.site, "chemistry", "agm", "cells", 6, "ratedCca", 200))
                .json();
        return "/imports/logs?battery=" + shop.tag;
    }

    @ParameterizedTest
    @MethodSource("org.cellbench.service.testing.KnownLog#all")
    void anUploadGivesItsValuesOrItsQuestion(KnownLog known) throws IOException {
        byte[] file = Files.readAllBytes(known.file());
        String route = routeForNewBattery();
        if (!known.answer().isEmpty()) {
            assertThat(API.upload(route, file).problem(400)).containsPattern("give .*" + known.field());
        }
        if (!known.kind().isEmpty()) {
            JsonNode run = API.upload(route + "&" + known.answer(), file).json();

            known.assertGives(
                    API.get("/runs/" + run.path("id") + "/analysis").json().path("segments"), run);
            // Two of the files hold the same samples.
            API.send("DELETE", "/runs/" + run.path("id"), "");
        }
    }

    @Test
    void eachSheetOfAWorkbookCanBecomeARunOfOneBattery() throws IOException {
        byte[] book = Files.readAllBytes(KnownLog.MADE_UP.resolve("logs/sheets.xlsx"));
        String route = routeForNewBattery() + "&currentScale=1.5&sheet=";

        JsonNode preview = API.upload("/imports/logs/preview", book).json();
        List<JsonNode> runs = Stream.of("TEST 1", "TEST 2")
                .map(sheet -> API.upload(route + URLEncoder.encode(sheet, UTF_8), book)
                        .json())
                .toList();

        assertThat(preview.path("sheet").asString()).isEqualTo("TEST 2");
        assertThat(preview.path("otherSheets").toString()).isEqualTo("[\"TEST 1\"]");
        assertThat(preview.path("unusedColumns").toString()).isEqualTo("[\"Remark\"]");
        assertThat(runs)
                .extracting(run -> Math.round(run.at("/totals/dischargedAh").asDouble()))
                .containsExactly(3L, 15L);
    }

    @Test
    void aRefusalPutsEachQuestionBesideItsRemedy() {
        byte[] file = "Row,Volts 1,Volts 2,Amps\n0,1200,6,1\n1,1100,5,1\n".getBytes(UTF_8);

        assertThat(API.upload("/imports/logs/preview", file).problem(400))
                .contains("give timeColumn or interval. The voltage could be", "give voltageColumn.");
    }
}
