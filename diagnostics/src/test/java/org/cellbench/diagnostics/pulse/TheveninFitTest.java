package org.cellbench.diagnostics.pulse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TheveninFitTest {
    /** 20 A from 1 s to 21 s through 1.6 mΩ and 3.6 mΩ, in closed form. */
    private static Curve pulse(double tauS, double amps, double stepS) {
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i * stepS <= 60; i++) {
            double t = i * stepS;
            double current = t > 1.0001 && t < 21.0001 ? amps : 0;
            double rc = Math.exp(-Math.max(0, t - 21) / tauS) - Math.exp(-Math.max(0, t - 1) / tauS);
            samples.add(new Sample(t, 2.08 + current * 0.0016 + amps * 0.0036 * rc, current, 25));
        }
        return new Curve(samples);
    }

    @ParameterizedTest
    @CsvSource({"0.72,20", "0.72,-20", "12,-5"})
    void findsTheCircuitInEitherDirection(double tauS, double amps) {
        TheveninFit fit = TheveninFit.of(pulse(tauS, amps, 0.1)).orElseThrow();

        assertThat(fit.r0Ohms()).isCloseTo(0.0016, withinPercentage(0.5));
        assertThat(fit.r1Ohms()).isCloseTo(0.0036, withinPercentage(0.5));
        assertThat(fit.c1Farads()).isCloseTo(tauS / 0.0036, withinPercentage(0.5));
    }

    @ParameterizedTest
    @CsvSource({"0.72,0,0.1", "0.72,20,1", "0.72,20,5", "500,20,0.1"})
    void givesNothingWhereTheCurveCannotShowIt(double tauS, double amps, double stepS) {
        assertThat(TheveninFit.of(pulse(tauS, amps, stepS))).isEmpty();
    }
}
