package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cellbench.diagnostics.logs.Logs.format;
import static org.cellbench.diagnostics.logs.Logs.read;

import java.io.IOException;
import java.util.Random;
import org.cellbench.diagnostics.segments.Throughput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up logs with two columns for one thing. */
class RivalColumnsTest {
    /** A hobby charger's hour: a rest, 4 A, then a taper. The fast reading is noisy, and drops out while cells are read. */
    private static String charger(String currents, double noise, int dropEvery, int lagRows) {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("Time (s),Pack Volts,Supply Volts,Supply Amps," + currents + "\n");
        double averaged = 0;
        for (int s = 0; s <= 3600; s += 10) {
            double amps = s < 300 ? 0 : s < 2400 ? 4 : 4 * Math.exp((2400 - s) / 400.0);
            double fast = s % (10 * dropEvery) == 0 ? 0 : amps * (1 + noise * random.nextGaussian());
            averaged += (amps - averaged) / lagRows;
            double volts = s < 300 ? 3.4 : Math.min(4.2, 3.5 + (s - 300) / 3000.0);
            text.append(format("%d,%.3f,13.8,%.2f,%.3f,%.3f\n", s, volts, amps / 3, fast, averaged));
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FastAmps,AvgAmps                   | 0.05 | 999 | 3
            Fast Amps,Avg Amps                 | 0.2  | 12  | 8
            Current (fast),Current (average)   | 0.1  | 20  | 5
            Ifast,Iavg                         | 0.1  | 20  | 5
            Current 1 (A),Current 2 (A)        | 0.05 | 999 | 2
            """)
    void twoCurrentsThatAgreeNeedNoQuestion(String headings, double noise, int dropEvery, int lagRows)
            throws IOException {
        RecordedLog log = read(charger(headings, noise, dropEvery, lagRows));

        assertThat(Throughput.of(log.curve()).chargedAh()).isCloseTo(2.755, withinPercentage(2));
    }

    @Test
    void twoCurrentsThatPartOnlyAfterALongRestAreAskedAbout() {
        StringBuilder text = new StringBuilder("Time (s),Volts,Current 1 (A),Current 2 (A)\n");
        for (int s = 0; s < 3000; s++) {
            text.append(s + (s < 2500 ? ",12.8,0,0\n" : ",12.4,2,3\n"));
        }

        assertThatThrownBy(() -> read(text.toString())).hasMessageContaining("\"Current 1 (A)\" or \"Current 2 (A)\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Current (Digital),Current (Raw),Current (Calibrated) | 3000,1.0,6
            I_adc,I_cal                                          | 512,6
            Current,Corrected current                            | 5.2,6
            Current (counts),Current (raw)                       | 3000,6.0
            Current (uncalibrated),Current                       | 5.2,6
            Corrente bruta,Corrente calibrada                    | 5.2,6
            """)
    void calibratedOutranksRawAndRawOutranksAConvertersCounts(String headings, String values) throws IOException {
        RecordedLog log = read(format("Time (s),Volts,%s\n0,12.6,%2$s\n3600,11.1,%2$s\n", headings, values));

        assertThat(Throughput.of(log.curve()).dischargedAh()).isEqualTo(6);
    }
}
