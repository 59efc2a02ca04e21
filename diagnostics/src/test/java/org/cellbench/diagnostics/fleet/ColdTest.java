package org.cellbench.diagnostics.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.cellbench.diagnostics.cranking.CcaStandard;
import org.junit.jupiter.api.Test;

class ColdTest {
    @Test
    void itGivesTheCcaAtItsOwnTemperatureAndAboutTheCaAtFreezing() {
        assertThat(Cold.gain(-18)).isEqualTo(1);
        assertThat(Cold.gain(0)).isCloseTo(1 / CcaStandard.CA.toSae(1), withinPercentage(2));
    }

    @Test
    void colderIsAlwaysWeaker() {
        for (int tempC = -40; tempC < 20; tempC++) {
            assertThat(Cold.gain(tempC)).isLessThan(Cold.gain(tempC + 1));
        }
    }

    @Test
    void aMeanHasStudentsMarginAndNeedsThreeBatteries() {
        assertThat(MeanRange.of(4, 10, 2).orElseThrow().margin()).isCloseTo(2.353, within(0.001));
        assertThat(MeanRange.of(2, 10, 2)).isEmpty();
    }
}
