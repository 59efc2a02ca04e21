package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.KnownLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Measured logs and awkward made-up ones, each against its known values, by the command. */
class KnownLogsCommandTest {
    @TempDir
    Path scratch;

    @ParameterizedTest
    @MethodSource("org.cellbench.service.testing.KnownLog#all")
    void theCommandGivesItsValuesOrItsQuestion(KnownLog known) throws Exception {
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
    void aRefusalPutsEachQuestionBesideItsRemedy() throws Exception {
        Path file = Files.writeString(scratch.resolve("log.csv"), "Row,Volts 1,Volts 2,Amps\n0,1200,6,1\n1,1100,5,1\n");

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
