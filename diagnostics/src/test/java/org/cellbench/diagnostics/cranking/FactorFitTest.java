package org.cellbench.diagnostics.cranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class FactorFitTest {
    private static final List<FactorFit.Pair> PAIRS = List.of(
            new FactorFit.Pair(500, 400),
            new FactorFit.Pair(1100, 800),
            new FactorFit.Pair(500, 440),
            new FactorFit.Pair(250, 200),
            new FactorFit.Pair(750, 600));

    @Test
    void theFitLeavesTheScatterThatNoFactorRemoves() {
        FactorFit fit = FactorFit.of(PAIRS).orElseThrow();

        assertThat(fit.k()).isCloseTo(0.8, within(1e-9));
        assertThat(fit.worstShare()).isCloseTo(0.1, within(1e-9));
        assertThat(fit.scatterShare()).isCloseTo(0.0676, within(1e-4));
    }

    @Test
    void fourReadingsAreTooFew() {
        assertThat(FactorFit.of(PAIRS.subList(0, 4))).isEmpty();
    }
}
