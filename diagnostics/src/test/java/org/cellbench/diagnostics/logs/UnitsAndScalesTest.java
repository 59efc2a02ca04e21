package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellbench.diagnostics.logs.Logs.UTC;
import static org.cellbench.diagnostics.logs.Logs.format;
import static org.cellbench.diagnostics.logs.Logs.read;
import static org.cellbench.diagnostics.logs.Logs.refusal;
import static org.cellbench.diagnostics.logs.Logs.rows;
import static org.cellbench.diagnostics.logs.Logs.with;

import java.io.IOException;
import java.util.Map;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.logs.LogOptions.Setting;
import org.cellbench.diagnostics.segments.Throughput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsAndScalesTest {
    /** A discharge of 100 steps, whose voltage falls by a fifth. */
    private static String discharge(String header, double step, double volts, double current) {
        return rows(header, 100, i -> format("%.0f,%.3f,%s", i * step, volts * (1 - i / 500.0), current));
    }

    @Test
    void eachAssumedUnitIsSaidAndNoOther() throws IOException {
        String log = "time (s),voltage,current,temp\n0,12.8,0 A,20\n60,12.5,2 A,20\n120,12.4,2 A,20\n";

        assertThat(read(log).warnings())
                .containsExactly("the file gives no unit, so one was assumed for \"voltage\" (V), \"temp\" (°C)");
        assertThat(read(log, with(Map.of(Quantity.VOLTAGE, Unit.VOLTS), Map.of(Quantity.TEMPERATURE, 1.0), null))
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            540, 4.1,  40,    600 Ah at up to 40 A
            36,  4.2,  200,   200 Ah
            360, 1.4,  200,   2000 Ah
            720, 12.6, 350,   7000 Ah
            3,   4.2,  1000,  83.3 Ah
            0.1, 12.6, 5000,  5000 A
            10,  12.6, 20000, too large for amps
            """)
    void milliampsWithNoUnitAreAskedAbout(double stepS, double volts, double milliamps, String cause)
            throws IOException {
        String log = rows(
                "time (s),voltage,current",
                100,
                i -> format("%.1f,%.3f,%s", i * stepS, volts * (1 - i / 500.0), milliamps));

        AmbiguousLogException refusal = refusal(log, UTC);
        RecordedLog settled = read(log, with(Map.of(Quantity.CURRENT, Unit.MILLIAMPS), Map.of(), null));

        assertThat(refusal).hasMessageContainingAll("\"current\" has no unit", cause);
        assertThat(refusal.settings()).containsExactly(Setting.CURRENT_UNIT);
        assertThat(Throughput.of(settled.curve()).dischargedAh()).isCloseTo(milliamps * stepS / 36_000, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"360,3.4,28", "360,2.15,200", "180,50,150", "720,12.6,10"})
    void aLargeBatteryIsNotAskedAbout(double stepS, double volts, double amps) throws IOException {
        RecordedLog log = read(discharge("time,voltage,current", stepS, volts, amps));

        assertThat(Throughput.of(log.curve()).dischargedAh()).isCloseTo(amps * stepS / 36, within(1e-6));
    }

    @Test
    void theBatterysOwnSizeMovesTheLimitBothWays() throws IOException {
        assertThat(refusal(discharge("time,voltage,current", 360, 4.1, 4), with(Map.of(), Map.of(), 0.04)))
                .hasMessageContaining("40 Ah");
        assertThat(read(discharge("time,voltage,current", 540, 4.1, 40), with(Map.of(), Map.of(), 600.0))
                        .curve()
                        .amps(0))
                .isEqualTo(-40);
    }

    @Test
    void millisecondsWithNoUnitAreAskedAbout() {
        assertThat(refusal(discharge("time,volts,amps", 36_000, 4.1, 2), UTC).settings())
                .containsExactly(Setting.TIME_UNIT);
    }

    @ParameterizedTest
    @CsvSource({"mAh,true", "Ah,false"})
    void aCounterDoubtsOrConfirmsTheUnit(String unit, boolean doubts) throws IOException {
        double current = doubts ? 5 : 500;
        String log = rows(
                "time (s),volts,current,capacity (" + unit + ")",
                100,
                i -> format("%d,%.3f,%s,%s", i * 36, 4.1 - i / 100.0, current, current * i / 100));

        if (doubts) {
            assertThat(refusal(log, UTC)).hasMessageContainingAll("gives 5 Ah", "adds up to 0.005 Ah");
        } else {
            assertThat(read(log).curve().amps(0)).isEqualTo(-500);
        }
    }

    @Test
    void anyColumnTakesAScaleWithOrWithoutAUnit() throws IOException {
        RecordedLog log = read(
                "time,voltage,current,temp\n0,1280,0,770\n30,1215,115,770\n60,1200,115,770\n",
                with(
                        Map.of(Quantity.CURRENT, Unit.MILLIAMPS, Quantity.TEMPERATURE, Unit.FAHRENHEIT),
                        Map.of(
                                Quantity.TIME,
                                2.0,
                                Quantity.VOLTAGE,
                                0.01,
                                Quantity.CURRENT,
                                10.0,
                                Quantity.TEMPERATURE,
                                0.1),
                        null));

        assertThat(log.curve().samples().get(1)).isEqualTo(new Sample(60, 12.15, -1.15, 25));
        assertThat(log.warnings()).isEmpty();
        assertThat(refusal(
                        "time,volts,amps\n0:00:00,12,1\n0:01:00,11,1\n",
                        with(Map.of(), Map.of(Quantity.TIME, 2.0), null)))
                .hasMessageContaining("takes no scale");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Current (10mA)    | 1.5 | 1
            Current [x10 mA]  | 1.5 | 1
            Current (0.01 A)  | 1.5 | 0
            I / 0.1A          | 15  | 0
            Current (10 A)    | 150 | 0
            """)
    void aHeadingMayStateAScale(String heading, double amps, int warnings) throws IOException {
        RecordedLog log = read(discharge("Time (s),Volts," + heading, 1, 12.6, 150));

        assertThat(log.curve().amps(0)).isEqualTo(-amps);
        assertThat(log.warnings()).hasSize(warnings);
    }

    @Test
    void rawValuesAloneAreReadWithAWarning() throws IOException {
        assertThat(read(discharge("Time (s),Voltage (raw),Amps", 1, 6.3, 1)).warnings())
                .anyMatch(warning -> warning.contains("holds raw values"));
    }

    @Test
    void aConvertersCountsAloneNeedTheirScales() {
        assertThat(refusal(rows("Time (s),Voltage (ADC),Current (raw)", 9, i -> i + "," + (900 - 9 * i) + ",512"), UTC)
                        .questions())
                .extracting(question -> question.settings().get(0))
                .containsExactly(Setting.VOLTAGE_SCALE, Setting.CURRENT_SCALE);
    }
}
