package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cellbench.system.TestService.API;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Measured logs and awkward made-up ones, each against its known values, by upload and by the command. */
class KnownLogsTest {
    private static final Path MADE_UP = Program.ROOT.resolve("diagnostics/src/test/resources");

    /** The file; the field that it asks for and the answer; its segments of one kind, within a percentage; what it says. */
    private static final String KNOWN = """
            lead-acid-17ah/discharge-3A.csv              |                     | discharge | 0.1 | 19.739      | was assumed
            lead-acid-17ah/discharge-2A.csv              |                     | discharge | 0.1 | 19.675      |
            lead-acid-17ah/discharge-1A.csv              |                     | discharge | 0.1 | 18.294      |
            lead-acid-17ah/discharge-0.5A.csv            |                     | discharge | 0.1 | 18.449      |
            lead-acid-17ah/discharge-then-charge.csv     |                     | charge    | 1.5 | 21.35       |
            bdf/five-rates.bdf.csv                       |   | discharge | 0.1 | 7.280 7.254 7.238 7.211 7.193 | power_watt
            digatron/Cell785_0p5C_25degC.csv             |                     | discharge | 0.1 | 4.842 4.800 | WhAccu
            cba/NexusOneOEM1400_0_250mA.csv              |                     | discharge | 0.1 | 1.357       |
            cba/Andida_700mA.bt2                         |                     | discharge | 0.1 | 0.9873      |
            eb-tester/charge-rest 60m.csv                |                     | charge    | 0.1 | 21.148      |
            high-current/LastQualtest.csv                |                     | discharge | 0.5 | 1.53        | Total PDP
            cycler-excerpts/Sample_data_biologic_CA1.txt |                     | discharge | 0.1 | 0.032371    |
            cycler-excerpts/sample_data_novonix.csv      |                     | charge    | 0.1 | 1.7065      |
            cycler-excerpts/sample_data_basytec.txt      |                     | charge    | 0.5 | 0.001249    |
            cycler-excerpts/sample_data_maccor.csv       |                     | charge    | 0.5 | 0.024       |
            cycler-excerpts/sample_data_arbin.csv        |                     | charge    | 0.5 | 0.0003807   |
            pulse/sample_hppc_pulse.xlsx                 |                     | discharge | 1.5 | 0.00833     | Sheet3
            voltage-logger/utf16-decimal-comma.csv       | constantCurrent     |           |     |             |
            logs/countdown-steady.csv                    | interval=60         | discharge | 0.1 | 6           | Depletion
            logs/countdown-taper.csv                     | interval=60         | discharge | 0.1 | 5.492       | Depletion
            logs/sheets.xlsx                             |                     | discharge | 0.1 | 10          | TEST 1
            logs/test-sec.txt                            |                     | discharge | 0.1 | 0.0024      | Rec#
            logs/bare-ma.csv                             | currentUnit=mA      | discharge | 0.1 | 0.6         |
            logs/calibrated.csv                          |                     | discharge | 0.1 | 6           | Current (Raw)
            logs/icharger.txt                            |                     | charge    | 0.1 | 0.25        | 2 s a row
            workbooks/book.xls                           |                     | discharge | 0.1 | 4.25        | Batteries
            """;

    record Known(String name, String answer, String kind, String percent, String ampHours, String says) {
        Path file() {
            Path madeUp = MADE_UP.resolve(name);
            Path file = Files.exists(madeUp) ? madeUp : Path.of(System.getProperty("cellbench.logs"), name);
            assumeTrue(Files.exists(file), "No measured log at " + file);
            return file;
        }

        String field() {
            return answer.split("=", -1)[0];
        }

        void assertGives(JsonNode segments, JsonNode whole) {
            assertThat(segments.valueStream()
                            .filter(segment -> segment.path("kind").asString().equals(kind))
                            .toList())
                    .zipSatisfy(
                            List.of(ampHours.split(" ", -1)),
                            (segment, ah) -> assertThat(segment.path("ah").asDouble())
                                    .isCloseTo(Double.parseDouble(ah), withinPercentage(Double.parseDouble(percent))));
            assertThat(whole.toString()).contains(says);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    @TempDir
    Path scratch;

    static Stream<Known> known() {
        return KNOWN.lines()
                .map(line -> line.split(" *\\| *", -1))
                .map(cells -> new Known(cells[0], cells[1], cells[2], cells[3], cells[4], cells[5]));
    }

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
    @MethodSource("known")
    void anUploadGivesItsValuesOrItsQuestion(Known known) throws IOException {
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

    @ParameterizedTest
    @MethodSource("known")
    void theCommandGivesItsValuesOrItsQuestion(Known known) throws Exception {
        List<Object> command = new ArrayList<>(List.of("analyze", known.file(), "--json"));
        if (!known.answer().isEmpty()) {
            String option = "--" + known.field().replaceAll("\\p{Lu}", "-$0").toLowerCase(Locale.ROOT);
            assertThat(Program.cellbench(scratch, command.toArray()).failsWithOneLine())
                    .contains(option);
            command.add(known.answer().replace(known.field(), option));
        }
        if (!known.kind().isEmpty()) {
            JsonNode json = Api.JSON.readTree(
                    Program.cellbench(scratch, command.toArray()).succeeds());

            known.assertGives(json.path("segments"), json);
        }
    }

    @Test
    void eachSheetOfAWorkbookCanBecomeARunOfOneBattery() throws IOException {
        byte[] book = Files.readAllBytes(MADE_UP.resolve("logs/sheets.xlsx"));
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
    void aRefusalPutsEachQuestionBesideItsRemedy() throws Exception {
        Path file = Files.writeString(scratch.resolve("log.csv"), "Row,Volts 1,Volts 2,Amps\n0,1200,6,1\n1,1100,5,1\n");

        assertThat(API.upload("/imports/logs/preview", Files.readAllBytes(file)).problem(400))
                .contains("give timeColumn or interval. The voltage could be", "give voltageColumn.");
        assertThat(Program.cellbench(scratch, "analyze", file).failsWithOneLine())
                .contains("--interval in seconds. Also, the voltage could be", "give --voltage-column");
        assertThat(Program.cellbench(
                                scratch,
                                "analyze",
                                file,
                                "--interval=3600",
                                "--voltage-column=2",
                                "--voltage-scale=0.01")
                        .succeeds())
                .contains("Discharged 1.0000 Ah, 11.500 Wh", "Columns left out: \"Row\", \"Volts 2\"");
    }
}
