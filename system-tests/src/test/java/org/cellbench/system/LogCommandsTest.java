package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.TestLogs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class LogCommandsTest {
    @TempDir
    Path scratch;

    private Path log(String name, double amps, double ah) throws IOException {
        return Files.writeString(scratch.resolve(name), TestLogs.discharge("2024-03-01T08:00", amps, ah));
    }

    @Test
    void analyzePrintsItsContractAndAVerdictOnRequest() throws Exception {
        Path file = log("my log.csv", 2, 34);

        JsonNode json = Api.JSON.readTree(
                Program.cellbench(scratch, "analyze", file, "--json").succeeds());

        assertThat(json.path("warnings")).isEmpty();
        assertThat(json.at("/segments/0/kind").asString()).isEqualTo("rest");
        assertThat(json.at("/segments/1/kind").asString()).isEqualTo("discharge");
        Map.of("startS", 300, "durationS", 61_200, "ah", 34, "wh", 391, "meanA", 2, "minV", 10.5, "maxV", 12.5)
                .forEach((name, value) -> assertThat(
                                json.at("/segments/1/" + name).asDouble())
                        .as(name)
                        .isCloseTo(value.doubleValue(), withinPercentage(0.01)));
        assertThat(Program.cellbench(scratch, "analyze", file, "--ah", 40, "--chemistry", "agm", "--bdf", "out.csv")
                        .succeeds())
                .contains("Capacity: WATCH", "It gave 3");
        assertThat(Program.cellbench(
                                scratch,
                                "analyze",
                                file,
                                "--ah",
                                40,
                                "--chemistry",
                                "agm",
                                "--hours",
                                20,
                                "--end-volts-per-cell",
                                1.8)
                        .succeeds())
                .contains("Capacity: REPLACE", "72.2 % of the rated 40 Ah");
        assertThat(Api.JSON
                        .readTree(Program.cellbench(scratch, "analyze", "out.csv", "--json")
                                .succeeds())
                        .path("segments"))
                .isEqualTo(json.path("segments"));
    }

    @Test
    void runtimePrintsItsContractAndSaysWhenItExtrapolates() throws Exception {
        Path slow = log("slow.csv", 2, 40);
        Path fast = log("fast.csv", 6, 36);

        JsonNode json = Api.JSON.readTree(Program.cellbench(
                        scratch,
                        "runtime",
                        "--curve",
                        slow,
                        "--curve",
                        fast,
                        "--cutoff",
                        10.5,
                        "--current",
                        4,
                        "--voltage",
                        11.5,
                        "--voltage",
                        10.4,
                        "--json")
                .succeeds());

        assertThat(json.at("/estimates/0/voltage").asDouble()).isEqualTo(11.5);
        assertThat(json.at("/estimates/0/minutes").asDouble()).isCloseTo(285, withinPercentage(0.1));
        assertThat(json.at("/estimates/1/minutes").asDouble()).isZero();
        assertThat(Program.cellbench(scratch, "runtime", "--curve", slow, fast, "--cutoff", 10.5, "--current", 12)
                        .succeeds())
                .contains("180.0", "extrapolated");
        assertThat(Program.cellbench(scratch, "runtime", "--curve", slow, "--cutoff", 9, "--current", 2)
                        .failsWithOneLine())
                .contains("--cutoff must lie within");
    }

    @Test
    void aMillionRowsFitASmallHeap() throws Exception {
        Path file = scratch.resolve("long.csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("time,voltage,current\n");
            for (int i = 0; i <= 1_000_000; i++) {
                out.write(i + "," + (12.6 - i / 1e6) + ",0.36\n");
            }
        }

        String json = new Program(
                        scratch,
                        Map.of("CELLBENCH_JAVA_OPTIONS", "-Xmx128m"),
                        List.of(Program.ROOT.resolve("cellbench").toString(), "analyze", "long.csv", "--json"))
                .succeeds();

        assertThat(Api.JSON.readTree(json).at("/segments/0/ah").asDouble()).isCloseTo(100, within(1e-6));
    }
}
