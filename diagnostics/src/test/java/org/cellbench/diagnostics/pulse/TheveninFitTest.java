package org.cellbench.diagnostics.pulse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.analysis.Analysis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TheveninFitTest {
    /** A current through 1.6 mΩ and 3.6 mΩ from 1 s to {@code offS}, and 39 s of rest, in closed form. */
    private static Curve pulse(double tauS, double amps, double stepS, double offS, double noiseVolts) {
        Random random = new Random(1);
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i * stepS <= offS + 39; i++) {
            double t = i * stepS;
            double current = t > 1.0001 && t < offS + 0.0001 ? amps : 0;
            double rc = Math.exp(-Math.max(0, t - offS) / tauS) - Math.exp(-Math.max(0, t - 1) / tauS);
            samples.add(new Sample(
                    t, 2.08 + current * 0.0016 + amps * 0.0036 * rc + random.nextGaussian() * noiseVolts, current, 25));
        }
        return new Curve(samples);
    }

    @ParameterizedTest
    @CsvSource({"0.72,20,21", "0.72,-20,21", "12,-5,21", "0.72,25,901"})
    void findsTheCircuitOfAPulseOrOfAnInterruption(double tauS, double amps, double offS) {
        Pulse pulse = Analysis.of(pulse(tauS, amps, 0.1, offS, 0)).pulse();

        assertThat(pulse.fit().r0Ohms()).isCloseTo(0.0016, withinPercentage(0.5));
        assertThat(pulse.fit().r1Ohms()).isCloseTo(0.0036, withinPercentage(0.5));
        assertThat(pulse.fit().c1Farads()).isCloseTo(tauS / 0.0036, withinPercentage(0.5));
        assertThat(pulse.overlay())
                .hasSizeGreaterThan(300)
                .allMatch(point -> Math.abs(point.volts() - point.modelVolts()) < 0.0002);
    }

    @Test
    void anOpenCircuitVoltageThatFallsWithTheChargeIsNotTakenForR1() {
        Curve drifting = new Curve(pulse(3, -20, 0.1, 21, 0.0003).samples().stream()
                .map(each -> new Sample(
                        each.timeS(),
                        each.volts() - 0.0005 * Math.max(0, Math.min(20, each.timeS() - 1)),
                        each.amps(),
                        25))
                .toList());

        assertThat(TheveninFit.of(drifting).orElseThrow().r1Ohms()).isCloseTo(0.0036, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({
        "0.72,0,0.1,0,NO_STEP",
        "0.72,20,1,0,TOO_COARSE",
        "0.72,20,5,0,TOO_COARSE",
        "500,20,0.1,0,TOO_SLOW",
        "3,20,0.1,0.02,UNCLEAR"
    })
    void givesAReasonWhereTheCurveCannotShowIt(
            double tauS, double amps, double stepS, double noiseVolts, Pulse.Obstacle obstacle) {
        assertThat(Analysis.of(pulse(tauS, amps, stepS, 21, noiseVolts)).pulse())
                .isEqualTo(Pulse.none(obstacle));
    }
}
