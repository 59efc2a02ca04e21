package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.diagnostics.logs.Logs.read;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CurrentSignTest {
    private static Curves charge(Curves before) {
        return before.load(100, 2, 3.3, 4.2).ramp(30, 2, 0.2, 4.2, 4.2);
    }

    static Stream<Curve> curves() {
        return Stream.of(
                        new Curves().load(100, -2, 4.1, 3),
                        charge(new Curves()),
                        new Curves().ramp(60, 2, 0.2, 4.2, 4.2),
                        charge(new Curves().rest(10, 3.2))
                                .rest(30, 4.17)
                                .load(110, -2, 4.05, 3)
                                .rest(10, 3.3),
                        charge(charge(new Curves()).load(110, -2, 4.05, 3)),
                        new Curves()
                                .load(300, 4, 12.2, 14.4)
                                .ramp(120, 4, 0.8, 14.4, 14.4)
                                .load(300, 0.3, 13.1, 13.1),
                        new Curves()
                                .rest(5, 12.7)
                                .load(30, -50, 11.2, 10.6)
                                .load(120, -2, 12.1, 11.8)
                                .rest(30, 12))
                .map(Curves::curve);
    }

    @ParameterizedTest
    @MethodSource("curves")
    void eitherConventionAndNoSignAtAllGiveTheSameCurve(Curve curve) throws IOException {
        for (DoubleUnaryOperator written : List.<DoubleUnaryOperator>of(amps -> amps, amps -> -amps, Math::abs)) {
            RecordedLog log = read(Logs.write(
                    "time,voltage,current,temp",
                    curve,
                    s -> s.timeS() + "," + s.volts() + "," + written.applyAsDouble(s.amps()) + ",25"));

            assertThat(log.curve()).isEqualTo(curve);
        }
    }

    @Test
    void aCyclersWordsSignACurrentThatTheVoltageCannot() throws IOException {
        RecordedLog log = read(
                "Test (Sec)\tAmps\tVolts\tState\n0\t0\t3.3\tR\n1\t2\t3.3\tD\n2\t2\t3.3\tD\n3\t1\t3.3\tC\n4\t1\t3.3\tC\n");

        assertThat(log.curve().samples()).extracting(Sample::amps).containsExactly(0.0, -2.0, -2.0, 1.0, 1.0);
    }

    @Test
    void aVoltageThatLeadsARestlessCurrentStillShowsItAndItsColumn() throws IOException {
        Random random = new Random(1);
        double[] amps = new double[2005];
        for (int i = 0; i < amps.length; i++) {
            amps[i] = i % 30 == 0 ? 2 + random.nextInt(150) : amps[i - 1];
        }
        String rows = IntStream.range(0, 2000)
                .mapToObj(i -> i + "," + i / 50.0 + "," + (12.6 - amps[i + 5] / 50) + "," + amps[i] + "\n")
                .collect(Collectors.joining());

        RecordedLog log = read("Row,Time,Voltage,Sum\n" + rows);

        assertThat(log.curve().samples()).isNotEmpty().allMatch(sample -> sample.amps() < 0);
        assertThat(Logs.troubles(log)).singleElement().asString().contains("\"Sum\" was read as amps");
    }

    @Test
    void bdfIsTakenAtItsWordButDoubted() throws IOException {
        RecordedLog log = read("Test Time / s,Voltage / V,Current / A\n0,12.8,0\n1,12.5,2\n99,12,2\n");

        assertThat(log.curve().amps(1)).isEqualTo(2);
        assertThat(Logs.troubles(log)).singleElement().asString().contains("the voltage says the opposite");
    }
}
