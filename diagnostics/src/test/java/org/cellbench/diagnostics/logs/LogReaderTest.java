package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellbench.diagnostics.logs.Logs.UTC;
import static org.cellbench.diagnostics.logs.Logs.read;

import java.io.IOException;
import java.io.StringWriter;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogReaderTest {
    static final String CLEAN = "time,voltage,current\n0,12.8,0\n60,12.5,-2.5\n3660,11.5,-2.5\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Bench 4, 12 March\r\n\r\nCurrent (A);TIME;Voltage (V)\r\n0;0;12,8\r\n;;\r\n-2,5;60;12,5\r\n-2,5;3.660;11,5",
                "Tempo (min)\tTensão (mV)\tCorrente (mA)\n0\t12800\t0\n1\t12500\t2500\n61\t11500\t2500\n",
                "\"time\", \"voltage\", \"current\"\r23:30:00, 12.8, 0\r23:31:00, 12.5, −2.5\r00:31:00, 11.5, -2.5\r",
                "date,time,voltage,current\n3/25/2017,11:30:00 AM,12.8,0\n3/25/2017,11:31:00 AM,12.5,2.5\n3/25/2017,12:31:00 PM,11.5,2.5\n",
                "Data;Hora;Tensão da bateria;Corrente\n01/02/2024;23:30;12,8;0\n01/02/2024;23:31;12,5;2,5\n02/02/2024;00:31;11,5;2,5\n",
                "timestamp|volts|amps\n2017-03-26T01:30:00+01:00|12.8|0\n2017-03-26T01:31:00+01:00|12.5|-2.5\n2017-03-26T03:31:00+02:00|11.5|-2.5\n",
                "time;voltage;current\n31 de março de 2017 23:30;12800 mV;0 A\n31-Mar-17 23:31;12.500V;(2.500)\nApril 1, 2017 00:31;１１.５;2.5-\n",
                "time,voltage (mV),current (mA)\n0.000,12800,0\n60.000,12500,-2500\n3660.000,11500,-2500\n",
                "time;voltage_mv;current_ma\n0;12.800;0\n60;12.500;2.500\n3.660;11.500;2.500\n",
                "test_time_second,voltage_volt,current_ampere\n0,12.8,0\n60,12.5,-2.5\n\"3,660\",11.5,-2.5\n",
                "Voltage_measured,Current_measured,Current_load,Voltage_load,Time\n12.8,0,0,0,0\n12.5,-2.5,2,9,60\n11.5,-2.5,2,8,3660\n",
                "t,Supply V,Load current (A),Battery current (A),Vbat,Set current\n0,19,0,0,12.8,9\n60,19,2,2.5,12.5,9\n3660,19,2,2.5,11.5,9\n",
                "Time,Cell 1 (V),Cell 2 (V),Pack (V),I (A)\n0,6,6.8,12.8,0\n60,6,6.5,12.5,2.5\n3660,5,6.5,11.5,2.5\n",
                "Time (s)   Voltage (V)   Current (A)\n--------   -----   ----\n   0   12.8    0\n  60   12.5   -2.5\n3660   11.5   -2.5\n",
                "# my logger\n# millis busVoltage current_mA\n5000 12.8 0\n65000 12.5 2500\n3665000 11.5 2500\n",
                "stamp U I\n2020-05-01 10:00:00 12.8 0\n2020-05-01 10:01:00 12.5 2.5\n2020-05-01 11:01:00 11.5 2.5\n",
                "Zeit;Spannung;Stromstärke\nms;V;mA\n0;12,8;0\n60000;12,5;-2500\n3660000;11,5;-2500\n",
                "Time, s;Voltage, V;Current, A\n0,0;12,8;0,0\n60,0;12,5;2,5\n3660,0;11,5;2,5\n",
                "\"a 5\" cable, noted\ntime,voltage,current\n0,12.8,0\n60,12.5,-2.5\n3660,11.5,-2.5\n",
                "\"time,voltage,current\"\n\"0,12.8,0\"\n\"60,12.5,-2.5\"\n\"3660,11.5,-2.5\"\n",
                "Time,\"Voltage\n(V)\",Current,Note\n0,12.8,0,\"two\nlines\"\n60,12.5,-2.5,\n3660,11.5,-2.5,\n",
                "Date Time,Voltage,Current\n45000.5,12.8,0\n45000.5006944444,12.5,2.5\n45000.5423611111,11.5,2.5\n",
                "epoch,volts,amps\n1700000000000,12.8,0\n1700000060000,12.5,2.5\n1700003660000,11.5,2.5\n",
                "TestTime\tVolts\tAmps\n0d 23:30:00.00\t12.8\t0\n0d 23:31:00.00\t12.5\t2.5\n1d 00:31:00.00\t11.5\t2.5\n",
                "Time (hh:mm),V,A\n9:00,12.8,0\n9:01,12.5,2.5\n10:01,11.5,2.5\n",
                "time,voltage,current\n3660,11.5,-2.5\n60,12.5,-2.5\n0,12.8,0\n",
                "time,voltage,current\n0,12.8,0\ntime,voltage,current\n60,12.5,-2.5\n3660,11.5,-2.5\n\0\0\0",
                "Time,Voltage,Charge current,Discharge current\n0,12.8,0,0\n60,12.5,0,2.5\n3660,11.5,0,2.5\n",
                "Date,Run time,Voltage,Current\n2020-05-01 10:00:00,0,12.8,0\n2020-05-01 10:01:00,1,12.5,2.5\n2020-05-01 11:01:00,61,11.5,2.5\n",
                "millis,busvoltage,shuntvoltage,current_mA\n0,12.8,0,0\n60000,12.5,250,2500\n3660000,11.5,250,2500\n",
                "\tPt\tT\tVf\tIm\tVu\n\t#\ts\tV\tA\tV\n\t0\t0\t12.8\t0\t0\n\t1\t60\t12.5\t-2.5\t0\n\t2\t3660\t11.5\t-2.5\t0\n",
                ",Solar,,Battery,\nTime,Voltage,Current,Voltage,Current\n0,20,1,12.8,0\n60,20,1,12.5,-2.5\n3660,20,1,11.5,-2.5\n",
                "Cycle,Cap\n,Step,Name,Time\n,,Time,Vol(V),Cur(mA)\n1,2\n,1,0,9,9\n,,0:00:00:000,12.8,0\n,,0:01:00:000,12.5,-2500\n,2,0,9,9\n,,1:01:00:000,11.5,-2500\n",
                "boot\n10:00:00 -> Tensao: 12.8 V, Corrente: 0 mA\n10:01:00 -> Tensao: 12.5 V, Corrente: 2500 mA\n11:01:00 -> Tensao: 11.5 V, Corrente: 2500 mA\n",
                "t=0 V=12.8 I=0\nt=60 V=12.5 I=2.5\nt=3660 V=11.5 I=2.5\n",
                "0 s,12.8 V,0 A\n60 s,12.5 V,2.5 A\n3660 s,11.5 V,2.5 A\n",
                "Elapsed,Voltage,Current\n=\"0:00:00.0\",12.8,0\n0h 1m 0s,12.5,2.5\n1:01:00,11.5,2.5\n",
                "time,voltage,current\nWed Apr  5 22:00:00 CEST 2023,12.8,0\nWed Apr 05 22:01:00 2023,12.5,2.5\n2023-04-05 23:01:00 CEST,11.5,2.5\n",
                "time,voltage,current\n0,12.800,0\n60,12.500,2.500\n\"3,660\",11.500,2.500\n",
                "TIME,SUPPLYVOLTS,PACKVOLTS,SETAMPS,AVGAMPS\n0,19,12.8,3,0\n60,19,12.5,3,2.5\n3660,19,11.5,3,2.5\n",
                "时间(s),电压(V),电流(A)\n0,12.8,0\n60,12.5,-2.5\n3660,11.5,-2.5\n",
                "<?xml version='1.0'?><CBATest><Samples><S T='0' V='12,8' C='0'/><S T='60' V='12,5' C='2,5'/><S T='3660' V='11,5' C='2,5'/></Samples></CBATest>"
            })
    void anOrdinaryFileReadsLikeACleanOne(String text) throws IOException {
        RecordedLog log = read(text);

        assertThat(log.curve()).isEqualTo(read(CLEAN).curve());
        assertThat(Logs.troubles(log)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "x-UTF-32LE-BOM", "windows-1252"})
    void anyUsualEncodingIsRead(String charset) throws IOException {
        byte[] bytes =
                "tempo;tensão;corrente;temperatura (°F)\n0;12,8;0;77\n1;12,8;0;77\n60;12,5;2,5;999\n99;12,4;2,5;\n"
                        .getBytes(charset);

        assertThat(read(bytes, UTC).curve().samples())
                .contains(new Sample(0, 12.8, 0, 25), new Sample(60, 12.5, -2.5, Double.NaN));
    }

    @Test
    void aSummaryTableAndALongPreambleArePassedOver() throws IOException {
        Curve curve = new Curves().rest(5, 12.8).load(60, -2, 12.5, 11).curve();
        String preamble = "Export started 30/04/2020\nStarted: 25/03/2017 07:00\n" + "remark\n".repeat(3000)
                + "Time,Voltage,Current\n1,12,3\n2,11,3\n\n";

        RecordedLog log = read(Logs.write(
                preamble + "Time (s),U (V),I (A),T (°C)",
                curve,
                s -> s.timeS() + "," + s.volts() + "," + s.amps() + ",25"));

        assertThat(log.curve()).isEqualTo(curve);
        assertThat(log.startedAt()).isEqualTo("2017-03-25T07:00:00Z");
    }

    @Test
    void skippedRowsAreNamedByLine() throws IOException {
        RecordedLog log = read(
                "Title\n" + CLEAN
                        + "3700,ERR,1\n0,11.4,-2.5\n3750,9.9E37,1\n3760,11.4,-2.5,3770,11.4\n3800,11.3,-2.5\n3850,11.2,-2.5\n3900,1");

        assertThat(log.curve().samples()).hasSize(5);
        assertThat(Logs.troubles(log))
                .containsExactlyInAnyOrder(
                        "line 6: skipped, no readable voltage",
                        "line 7: skipped, the time does not fit its neighbours",
                        "line 8: skipped, an impossible value",
                        "line 9: skipped, there are more cells than the header has",
                        "line 12: skipped, the row is cut short");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,voltage,load;0,12,1                                       | no current column; line 1 has: "time, voltage, load" | CURRENT_COLUMN
            time,voltage,current limit;0,12,1                              | no current column                | CURRENT_COLUMN
            time,voltage,current;0,12,;1,11,                               | no current column with numbers   | CURRENT_COLUMN
            time,xyz,current;0,12,1                                        | no voltage column; line 1 has: "time, xyz, current"  | VOLTAGE_COLUMN
            row,voltage,current;0,12,1                                     | no time column                   | TIME_COLUMN
            0,12,1;1,11,1                                                  | has no header                    | VOLTAGE_COLUMN
            time,voltage 1,voltage 2,current;0,12,6,1;1,11,5,1             | "voltage 1" or "voltage 2"       | VOLTAGE_COLUMN
            time,voltage,current;0,12,1;9,12,1                             | charges or discharges            | POSITIVE_CURRENT
            time,voltage,current;1/2/2024 10:00,12,1;1/3/2024 11:00,11,1   | day first or month first         | DATE_ORDER
            time,voltage,current;10:00,12,1;10:05,11,1                     | hours and minutes                | TIME_UNIT
            time,voltage,current;5,12,1;5,11,1                             | never changes                    | TIME_COLUMN
            time,voltage,current                                           | no rows of numbers               |
            time,voltage,current;0,12,5,1,5;1,12,4,1,5                     | more cells than the header       |
            time,voltage,current;0,12,1;1,11,1;2,10,1;3,10,1;4,10,1;0,12,1;1,11,1;2,10,1;3,10,1 | starts again at line 7 with another voltage |
            <?xml version="1.0"?><a><b/></a>                               | no list of Samples               |
            <?xml version="1.0"?><CBATest><Samples><S T="0"                | cut short at line 1              |
            <!DOCTYPE a [<!ENTITY x "y">]><CBATest/>                       | DOCTYPE                          |
            ;;                                                             | the file is empty                |
            """)
    void anUnclearFileIsRefusedWithItsCause(String lines, String cause, LogOptions.Setting remedy) {
        assertThatThrownBy(() -> read(lines.replace(';', '\n')))
                .isInstanceOf(UnreadableFileException.class)
                .hasMessageContaining(cause)
                .satisfies(e -> assertThat(
                                e instanceof AmbiguousLogException open
                                        ? open.settings().get(0)
                                        : null)
                        .isEqualTo(remedy));
    }

    @Test
    void optionsSettleWhatTheFileLeavesOpen() throws IOException {
        var dated = new LogOptions(
                ZoneOffset.UTC,
                Map.of(),
                Map.of(),
                LogOptions.PositiveCurrent.DISCHARGE,
                Dates.Order.MDY,
                null,
                null,
                null);
        var bare = new LogOptions(
                ZoneOffset.UTC,
                Map.of(Quantity.VOLTAGE, "2"),
                Map.of(Quantity.VOLTAGE, Unit.MILLIVOLTS),
                null,
                null,
                2.0,
                1800.0,
                null);

        RecordedLog log = read("time,voltage,current\n1/2/2024 10:00,12,1\n1/2/2024 11:00,12,1", dated);
        RecordedLog assumed = read("7,900\n8,850\n9,800\n", bare);

        assertThat(log.startedAt()).isEqualTo("2024-01-02T10:00:00Z");
        assertThat(Throughput.of(log.curve()).dischargedAh()).isEqualTo(1);
        assertThat(Throughput.of(assumed.curve())).isEqualTo(new Throughput(2, 1.7, 0, 0));
        assertThat(Logs.troubles(assumed)).singleElement().asString().contains("not measured");
    }

    @Test
    void aDateOrderThatChangesNoFigureOnlyLeavesTheLogUndated() throws IOException {
        RecordedLog log = read("time,voltage,current\n1/2/2024 10:00,12,1\n1/2/2024 11:00,11,1\n");

        assertThat(log.curve().durationS()).isEqualTo(3600);
        assertThat(log.startedAt()).isNull();
        assertThat(Logs.troubles(log)).singleElement().asString().contains("day first or month first");
    }

    @ParameterizedTest
    @CsvSource({"1,false", "2,true", "0.5,true", "0,false"})
    void aCounterThatDisagreesIsWarnedOfAndNeverUsed(double counterScale, boolean warns) throws IOException {
        Curve curve = new Curves().load(120, -2, 12.6, 11).curve();

        RecordedLog log = read(Logs.write(
                "Time,Voltage,Current,Capacity (Ah)",
                curve,
                s -> s.timeS() + "," + s.volts() + ",2," + counterScale * s.timeS() / 1800));

        assertThat(Throughput.of(log.curve()).dischargedAh()).isCloseTo(4, within(1e-9));
        assertThat(Logs.troubles(log).toString().contains("the counter \"Capacity (Ah)\""))
                .isEqualTo(warns);
    }

    @Test
    void bdfReadsBackTheSame() throws IOException {
        Curve curve = new Curve(List.of(new Sample(0, 12.7, 0, 25.1), new Sample(0.1, 12.01, -126, Double.NaN)));
        StringWriter out = new StringWriter();

        Bdf.write(curve, null, true, out);

        assertThat(out.toString()).startsWith("Test Time / s,Voltage / V,Current / A,Surface Temperature / degC,");
        assertThat(read(out.toString()).simulated()).isTrue();
        assertThat(read(CLEAN).simulated()).isFalse();
        assertThat(read(out.toString()).curve()).isEqualTo(curve);
    }
}
