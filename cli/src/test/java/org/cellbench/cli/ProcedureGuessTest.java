package org.cellbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.Procedure;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProcedureGuessTest {
    @ParameterizedTest
    @CsvSource({
        "15,-126,LOAD_TEST",
        "150,-126,MONITOR",
        "15,-3,MONITOR",
        "7200,-3,CAPACITY_TEST",
        "7200,4,CHARGE",
        "7200,0,MONITOR"
    })
    void theShapeNamesTheProcedure(double seconds, double amps, Procedure expected) {
        Curve curve = new Curve(List.of(
                new Sample(0, 12.7, 0, 25), new Sample(1, 12, amps, 25), new Sample(1 + seconds, 11, amps, 25)));

        assertThat(ProcedureGuess.of(curve)).isEqualTo(expected);
    }
}
