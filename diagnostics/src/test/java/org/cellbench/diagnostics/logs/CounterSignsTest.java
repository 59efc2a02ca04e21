package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cellbench.diagnostics.logs.Logs.format;
import static org.cellbench.diagnostics.logs.Logs.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.cellbench.diagnostics.segments.Throughput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up logs of a cycler, whose voltage alone would mislead. */
class CounterSignsTest {
    private static final double STEP_S = 5;

    private static final class Cycler {
        final List<Object[]> rows = new ArrayList<>();
        double inAh;
        double outAh;

        /** {@code volts} is given the seconds into the step. */
        Cycler step(double seconds, double amps, DoubleUnaryOperator volts) {
            for (double s = 0; s < seconds; s += STEP_S) {
                double ah = amps * STEP_S / 3600;
                inAh += Math.max(0, ah);
                outAh += Math.max(0, -ah);
                rows.add(new Object[] {
                    rows.size() * STEP_S,
                    Math.abs(amps),
                    volts.applyAsDouble(s),
                    inAh,
                    outAh,
                    inAh + outAh,
                    inAh - outAh,
                    Math.floor(inAh * 100) * 10,
                    amps,
                    -amps
                });
            }
            return this;
        }

        /** The format picks from: time, size of current, voltage, in, out, both, net, coarse in, current, its opposite. */
        RecordedLog log(String header, String row) throws IOException {
            StringBuilder text = new StringBuilder(header + "\n");
            rows.forEach(values -> text.append(format(row, values)).append('\n'));
            return read(text.toString());
        }

        void assertMatches(RecordedLog log) {
            Throughput totals = Throughput.of(log.curve());
            assertThat(totals.chargedAh()).isCloseTo(inAh, withinPercentage(3));
            assertThat(totals.dischargedAh()).isCloseTo(outAh, withinPercentage(3));
        }
    }

    private static Cycler fastCharge(double pauseS) {
        return new Cycler()
                .step(300, 6.6, s -> 3.3 + s / 1000)
                .step(pauseS, 0, s -> 3.55)
                .step(400, 1.1, s -> 3.4 + 0.08 * Math.exp(-s / 60));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Test_Time,Current,Voltage,Charge_Capacity,Discharge_Capacity | %f,%f,%f,%f,%f
            Test Time (s),Current (A),Voltage (V),Charge Capacity (Ah)   | %f,%f,%f,%f
            Time (s),I (A),U (V),AhrIN,AhrOUT                            | %f,%f,%f,%f,%f
            Time (s),I (A),U (V),Charged (mAh)                           | %f,%f,%f,%8$f
            Time (s),Amps,Volts,Capacity (Ah)                            | %f,%f,%f,%f
            Time (s),Amps,Volts,Charge (Ah)                              | %f,%f,%f,%f
            """)
    void aFastChargeThatStepsDownIsOneCharge(String header, String row) throws IOException {
        for (double pauseS : List.of(0.0, 5.0, 30.0, 120.0)) {
            Cycler cycler = fastCharge(pauseS);

            RecordedLog log = cycler.log(header, row);

            cycler.assertMatches(log);
            assertThat(log.positiveCurrent()).isEqualTo(LogOptions.PositiveCurrent.CHARGE);
        }
    }

    @Test
    void withNoCounterAVoltageThatOnlySettlesAfterAHeavierLoadTurnsNothing() throws IOException {
        Cycler cycler = fastCharge(5);

        cycler.assertMatches(cycler.log("Time (s),Amps,Volts", "%f,%f,%f"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time (s),Amps,Volts,Charge_Capacity,Discharge_Capacity | %f,%f,%f,%f,%f
            Time (s),Amps,Volts,Charge_Capacity,Discharge_Capacity | %f,%9$f,%3$f,%4$f,%5$f
            Time (s),Amps,Volts,Charge_Capacity,Discharge_Capacity | %f,%10$f,%3$f,%4$f,%5$f
            """)
    void countersTellBothWaysWhereTheVoltageIsFlatAndThereIsNoRest(String header, String row) throws IOException {
        Cycler cycler =
                new Cycler().step(900, 2, s -> 3.3).step(600, -2, s -> 3.3).step(300, 1, s -> 3.3);

        cycler.assertMatches(cycler.log(header, row));
    }

    @Test
    void aNetCounterTellsWhereTheCurrentTurns() throws IOException {
        Cycler cycler = new Cycler().step(500, -2, s -> 3.25 - s / 50_000).step(900, 2, s -> 3.35 + s / 50_000);

        cycler.assertMatches(cycler.log("Time (s),Amps,Volts,AhAccu (Ah)", "%f,%f,%f,%7$f"));
    }

    @ParameterizedTest
    @CsvSource({"Capacity (Ah)", "Charge capacity (Ah)"})
    void aCounterOfBothWaysDoesNotHideAPlainDischarge(String heading) throws IOException {
        Cycler cycler = new Cycler()
                .step(1800, 2, s -> 3.5 + s / 2600)
                .step(30, 0, s -> 4.15)
                .step(1800, -2, s -> 4.05 - s / 1800);

        cycler.assertMatches(cycler.log("Time (s),Amps,Volts," + heading, "%f,%f,%f,%6$f"));
    }

    @Test
    void aCurrentThatIsOnlyEverNegativeGoesOneWay() throws IOException {
        Cycler cycler = new Cycler()
                .step(600, -20, s -> 12 - s / 1000)
                .step(300, 0, s -> 11.8)
                .step(600, -1, s -> 11.8 + s / 3000);

        cycler.assertMatches(cycler.log("Time (s),Amps,Volts", "%f,%9$f,%3$f"));
    }
}
