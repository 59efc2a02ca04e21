package org.cellbench.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CurveTest {
    @Test
    void samplesAreSortedAndThoseOfOneTimeKeepTheirOrder() {
        Curve curve = new Curve(List.of(
                new Sample(2, 1, 0, 0), new Sample(1, 2, 0, 0), new Sample(2, 3, 0, 0), new Sample(1, 4, 0, 0)));

        assertThat(curve.samples()).extracting(Sample::volts).containsExactly(2.0, 4.0, 1.0, 3.0);
        assertThat(List.of(curve.indexAt(0), curve.indexAt(2), curve.indexAt(3)))
                .containsExactly(0, 2, 4);
    }

    @Test
    void thinningKeepsTheEndsAndASingleDip() {
        List<Sample> samples = IntStream.range(0, 10_000)
                .mapToObj(i -> new Sample(i, i == 4321 ? 9 : 12 + Math.sin(i), Math.cos(i), Double.NaN))
                .toList();

        assertThat(new Curve(samples).thinned(100).samples())
                .hasSizeLessThanOrEqualTo(100)
                .contains(samples.get(0), samples.get(4321), samples.get(9999));
    }
}
