package org.cellbench.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CurveTest {
    private static Sample at(double minutes, double volts, double amps) {
        return new Sample(minutes * 60, volts, amps, Double.NaN);
    }

    @Test
    void throughputCountsEachDirectionAndNeitherOffsetNorSwitching() {
        Throughput throughput = Throughput.of(new Curve(List.of(
                at(0, 13, -0.03),
                at(600, 13, -0.03),
                at(660, 12, -2),
                at(720, 11, -4),
                at(780, 13, 1),
                at(900, 13, 1))));

        assertThat(throughput).isEqualTo(new Throughput(3, 34, 2, 26));
    }

    @Test
    void aSmallCellsLoadIsNotTakenForRest() {
        Curve curve = new Curve(List.of(at(60, 3, -0.002), at(0, 3, -0.002)));

        assertThat(Throughput.of(curve).dischargedAh()).isEqualTo(0.002);
    }

    @Test
    void thinningKeepsTheEndsAndASingleDip() {
        List<Sample> samples = IntStream.range(0, 10_000)
                .mapToObj(i -> at(i, i == 4321 ? 9 : 12 + Math.sin(i), Math.cos(i)))
                .toList();

        assertThat(new Curve(samples).thinned(100).samples())
                .hasSizeLessThanOrEqualTo(100)
                .contains(samples.get(0), samples.get(4321), samples.get(9999));
    }
}
