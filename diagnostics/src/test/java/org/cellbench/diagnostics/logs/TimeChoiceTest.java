package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellbench.diagnostics.logs.Logs.UTC;
import static org.cellbench.diagnostics.logs.Logs.clock;
import static org.cellbench.diagnostics.logs.Logs.format;
import static org.cellbench.diagnostics.logs.Logs.read;
import static org.cellbench.diagnostics.logs.Logs.refusal;
import static org.cellbench.diagnostics.logs.Logs.rows;

import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.logs.LogOptions.Setting;
import org.cellbench.diagnostics.segments.Throughput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeChoiceTest {
    private static final LogOptions EACH_MINUTE =
            new LogOptions(ZoneOffset.UTC, Map.of(), Map.of(), null, null, null, 60.0, null);

    private static String volts(int minute) {
        return format("%.3f", 12.6 - minute / 40.0);
    }

    private static double dischargedAh(RecordedLog log) {
        return Throughput.of(log.curve()).dischargedAh();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Time remaining (s)",
                "TimeLeft",
                "Runtime to empty",
                "ETA (min)",
                "Tempo restante",
                "Time",
                "Timer (s)"
            })
    void aCountdownIsNoClock(String heading) throws IOException {
        String log = rows("Amps,Volts," + heading, 60, i -> "6," + volts(i) + "," + (7200 - 60 * i));

        assertThat(refusal(log, UTC).settings()).contains(Setting.INTERVAL);
        assertThat(dischargedAh(read(log, EACH_MINUTE))).isEqualTo(6);
    }

    @Test
    void aCountdownToZeroIsKnownByItsHeadingItsSignOrACounter() {
        for (String log : List.of(
                rows("Amps,Volts,Time left", 60, i -> "6," + volts(i) + "," + clock(3600 - 60 * i)),
                rows("Amps,Volts,Time", 60, i -> "-6," + volts(i) + "," + (3600 - 60 * i)),
                rows("Amps,Volts,Time", 60, i -> (i < 5 ? "0,13" : "6," + volts(i)) + "," + (3600 - 60 * i)),
                rows("Amps,Volts,Time,Ah", 60, i -> "6," + volts(i) + "," + (3600 - 60 * i) + "," + i / 10.0))) {
            assertThat(refusal(log, UTC).settings()).contains(Setting.INTERVAL);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Remaining run time (s)", "Test time (s)"})
    void aRealClockBesideACountdownIsTaken(String heading) throws IOException {
        RecordedLog log = read(rows(
                heading + ",Clock,Volts,Amps",
                60,
                i -> (9000 - 90 * i) + "," + clock(30_000 + 60 * i) + "," + volts(i) + ",6"));

        assertThat(dischargedAh(log)).isEqualTo(6);
        assertThat(log.unusedColumns()).containsExactly(heading);
    }

    @Test
    void aTimeToDischargeThatCountsUpFromZeroIsAClock() throws IOException {
        assertThat(dischargedAh(read(rows("Time to discharge,Volts,Amps", 60, i -> 60 * i + "," + volts(i) + ",6"))))
                .isEqualTo(6);
    }

    @Test
    void aLogWhoseNewestRowComesFirstIsStillReadAndSaysSoIfNothingProvesIt() throws IOException {
        RecordedLog log = read(rows("Time (s),Volts,Amps", 60, i -> (3600 - 60 * i) + "," + volts(60 - i) + ",6"));
        RecordedLog named = read(
                rows("Time (s),Volts,Amps", 60, i -> (7200 - 60 * i) + "," + volts(60 - i) + ",6"),
                new LogOptions(ZoneOffset.UTC, Map.of(Quantity.TIME, "1"), Map.of(), null, null, null, null, null));

        assertThat(dischargedAh(log)).isEqualTo(6);
        assertThat(log.warnings()).singleElement().asString().contains("newest row");
        assertThat(named.curve()).isEqualTo(log.curve());
    }

    @ParameterizedTest
    @CsvSource({
        "Test (Sec),DPt Time",
        "Step (Sec),DPt Time",
        "Relative time (s),Test date",
        "Seconds,Total time",
        "Logged (s),Date"
    })
    void elapsedTimeOutranksAWallClockOfWholeSeconds(String elapsed, String wall) throws IOException {
        RecordedLog log = read(rows(
                wall + "," + elapsed + ",Volts,Amps",
                240,
                i -> format("2024-03-20 09:00:%02d,%.2f,%.4f,-3.6", (80 + i) / 100, 500.8 + i / 100.0, 3.9 - i / 1e4)));

        assertThat(dischargedAh(log)).isCloseTo(0.0024, within(1e-9));
        assertThat(log.startedAt()).isEqualTo("2024-03-20T09:00:00Z");
        assertThat(log.unusedColumns()).isEmpty();
    }
}
