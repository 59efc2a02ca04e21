package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellbench.diagnostics.logs.Logs.UTC;
import static org.cellbench.diagnostics.logs.Logs.format;
import static org.cellbench.diagnostics.logs.Logs.read;
import static org.cellbench.diagnostics.logs.Logs.refusal;
import static org.cellbench.diagnostics.logs.Logs.rows;

import java.io.IOException;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.logs.LogOptions.Setting;
import org.cellbench.diagnostics.segments.Throughput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogViewTest {
    private static String frame(int state, int millivolts, int centiamps, int cells, int probe, int milliampHours) {
        return format(
                "$1;%d;;12100;%d;%d;%s315;%d;%d;17",
                state, millivolts, centiamps, "0;".repeat(cells), probe, milliampHours);
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 8, 10})
    void theChargersStateGivesTheDirectionWhateverItsCells(int cells) throws IOException {
        RecordedLog log = read(rows(
                "0;0;310;0;0;9",
                701,
                i -> i <= 300
                        ? frame(2, 3300, 300, cells, 0, i * 5 / 3)
                        : i <= 400
                                ? frame(4, 3300, 0, cells, 0, 0)
                                : frame(1, 3300, 150, cells, 0, (i - 401) * 5 / 6)));

        Throughput totals = Throughput.of(log.curve());
        assertThat(totals.dischargedAh()).isCloseTo(0.5, within(0.002));
        assertThat(totals.chargedAh()).isCloseTo(0.25, within(0.002));
        assertThat(log.curve().samples()).isNotEmpty().noneMatch(Sample::hasTemperature);
        assertThat(log.warnings())
                .containsExactly("this is an iCharger's LogView log, which has no time; 2 s a row are assumed");
    }

    @Test
    void aGarbledFrameIsSkippedAndStillTakesItsTime() throws IOException {
        RecordedLog log = read(rows("", 30, i -> i == 10 ? "$1;1;;121" : frame(1, 3700 + i, 150, 8, 220, 0)));

        assertThat(log.curve().samples()).hasSize(30).endsWith(new Sample(60, 3.73, 1.5, 22));
        assertThat(log.warnings()).contains("line 12: skipped, no readable time");
    }

    @Test
    void anotherDeviceThatSpeaksToLogViewIsNotTakenForIt() {
        String weather = rows("", 30, i -> "$1;1;;21;22;" + "50;".repeat(12) + i);

        assertThat(refusal(weather, UTC).settings()).contains(Setting.VOLTAGE_COLUMN);
    }
}
