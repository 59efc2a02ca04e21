package org.cellbench.diagnostics.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.Throughput;
import org.cellbench.diagnostics.logs.LogOptions.DateOrder;
import org.cellbench.diagnostics.logs.LogOptions.PositiveCurrent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogReaderTest {
    private static final LogOptions UTC = new LogOptions(ZoneOffset.UTC, null, null);
    private static final String CLEAN = "time,voltage,current\n0,12.8,0\n60,12.5,-2.5\n3660,11.5,-2.5\n";

    private static RecordedLog read(byte[] bytes, LogOptions options) throws Exception {
        return LogReader.read(new ByteArrayInputStream(bytes), options);
    }

    private static RecordedLog read(String text) throws Exception {
        return read(text.getBytes(UTF_8), UTC);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Bench 4, 12 March\r\n\r\nCurrent (A);TIME;Voltage (V)\r\n0;0;12,8\r\n;;\r\n-2,5;60;12,5\r\n-2,5;3.660;11,5",
                "Tempo (min)\tTensão (mV)\tCorrente (mA)\n0\t12800\t0\n1\t12500\t2500\n61\t11500\t2500\n",
                "\"time\", \"voltage\", \"current\"\r23:30:00, 12.8, 0\r23:31:00, 12.5, −2.5\r00:31:00, 11.5, -2.5\r",
                "date,time,voltage,current\n3/25/2017,11:30:00 AM,12.8,0\n3/25/2017,11:31:00 AM,12.5,2.5\n3/25/2017,12:31:00 PM,11.5,2.5\n",
                "timestamp|volts|amps\n2017-03-26T01:30:00+01:00|12.8|0\n2017-03-26T01:31:00+01:00|12.5|-2.5\n2017-03-26T03:31:00+02:00|11.5|-2.5\n",
                "time;voltage;current\n31 de março de 2017 23:30;12800 mV;0 A\n31-Mar-17 23:31;12.500V;(2.500)\nApril 1, 2017 00:31;１１.５;2.5-\n",
                "time,voltage (mV),current (mA)\n0.000,12800,0\n60.000,12500,-2500\n3660.000,11500,-2500\n",
                "test_time_second,voltage_volt,current_ampere\n0,12.8,0\n60,12.5,-2.5\n\"3,660\",11.5,-2.5\n"
            })
    void anOrdinaryFileReadsLikeACleanOne(String text) throws Exception {
        RecordedLog log = read(text);

        assertThat(log.curve()).isEqualTo(read(CLEAN).curve());
        assertThat(log.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void anyUsualEncodingIsRead(String charset) throws Exception {
        byte[] bytes = "tempo;tensão;corrente;temperatura (°F)\n0;12,8;0;77\n60;12,5;2,5;999\n".getBytes(charset);

        assertThat(read(bytes, UTC).curve().samples())
                .containsExactly(new Sample(0, 12.8, 0, 25), new Sample(60, 12.5, -2.5, Double.NaN));
    }

    @Test
    void theRepeatedHourOfAutumnIsCountedOnce() throws Exception {
        String text =
                "time,voltage,current\n2017-10-29 01:50,12.8,-1\n2017-10-29 01:10,12.7,-1\n2017-10-29 02:10,12.6,-1\n";

        assertThat(read(text.getBytes(UTF_8), new LogOptions(ZoneId.of("Europe/London"), null, null))
                        .curve()
                        .durationS())
                .isEqualTo(80 * 60);
    }

    @Test
    void skippedRowsAreNamedByLine() throws Exception {
        RecordedLog log = read("Title\n" + CLEAN + "3700,ERR,1\n0,11.4,-2.5\n3800,11.3,-2.5\n3900,1");

        assertThat(log.curve().samples()).hasSize(4);
        assertThat(log.warnings())
                .containsExactly(
                        "line 6: skipped, no readable voltage or current",
                        "line 7: skipped, the time goes back",
                        "line 9: skipped, the cells do not match the header");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,voltage,load/0,12,1                                  | no current column; line 1 has: "time, voltage, load"
            time,voltage,current                                      | only 0 of 0 rows
            time,voltage,current/0,12,5,1,5/1,12,4,1,5                | the cells do not match the header
            time,voltage,current/0,12,1/9,12,1                        | --positive-current
            time,voltage,current/1.2.2024 10:00,12,1/1.2.2024 11:00,11,1 | --date-order
            time,voltage,current/10:00,12,1/10:05,11,1                | h:mm:ss
            time;voltage_mv;current/0;12.800;0/9;12.500;1             | thousands or decimals
            time,voltage,current/50,12,1/40,12,1/30,12,1/20,12,1/10,12,1 | the time goes back at line 3
            """)
    void anUnclearFileIsRefusedWithItsCause(String lines, String cause) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(UnreadableLogException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void optionsSettleWhatTheFileLeavesOpen() throws Exception {
        byte[] bytes = "time,voltage,current\n1/2/2024 10:00,12,1\n1/2/2024 11:00,12,1".getBytes(UTF_8);
        RecordedLog log = read(bytes, new LogOptions(ZoneOffset.UTC, PositiveCurrent.DISCHARGE, DateOrder.MDY));

        assertThat(log.startedAt()).isEqualTo("2024-01-02T10:00:00Z");
        assertThat(Throughput.of(log.curve()).dischargedAh()).isEqualTo(1);
    }

    @Test
    void bdfReadsBackTheSame() throws Exception {
        Curve curve = new Curve(List.of(new Sample(0, 12.7, 0, 25.1), new Sample(0.1, 12.01, -126, Double.NaN)));
        StringWriter out = new StringWriter();
        Bdf.write(curve, true, out);

        assertThat(out.toString()).startsWith("Test Time / s,Voltage / V,Current / A,Surface Temperature / degC,");
        assertThat(read(out.toString()).simulated()).isTrue();
        assertThat(read(CLEAN).simulated()).isFalse();
        assertThat(read(out.toString()).curve()).isEqualTo(curve);
    }

    /** Measured by Sulzer, Chapman, Please, Howey and Monroe; see docs/testing.md. */
    @ParameterizedTest
    @CsvSource({"3A,19.739", "2A,19.675", "1A,18.294", "0.5A,18.449"})
    void realDischargesGiveTheirKnownCharge(String rate, double ah) throws Exception {
        Path file = Path.of(System.getProperty("cellbench.logs"), "lead-acid-17ah", "discharge-" + rate + ".csv");
        assumeTrue(Files.exists(file), "No measured logs at " + file);
        RecordedLog log = read(Files.readAllBytes(file), UTC);

        assertThat(Throughput.of(log.curve()).dischargedAh()).isCloseTo(ah, withinPercentage(0.1));
        assertThat(log.warnings()).isEmpty();
    }

    @Property(seed = "3", tries = 1500)
    void aDamagedFileGivesACurveOrAClearError(
            @ForAll @IntRange(max = 200) int position, @ForAll @Size(max = 6) byte[] damage) throws Exception {
        byte[] bytes = CLEAN.getBytes(UTF_8);
        for (int i = 0; i < damage.length; i++) {
            bytes[(position + i) % bytes.length] = damage[i];
        }
        try {
            assertThat(read(bytes, UTC).curve().samples())
                    .allMatch(s -> Double.isFinite(s.timeS() + s.volts() + s.amps()));
        } catch (UnreadableLogException e) {
            assertThat(e).message().isNotBlank();
        }
    }
}
