package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.diagnostics.logs.Logs.UTC;
import static org.cellbench.diagnostics.logs.Logs.clock;
import static org.cellbench.diagnostics.logs.Logs.format;
import static org.cellbench.diagnostics.logs.Logs.read;
import static org.cellbench.diagnostics.logs.Logs.refusal;
import static org.cellbench.diagnostics.logs.Logs.rows;

import java.io.IOException;
import java.util.List;
import org.cellbench.diagnostics.logs.AmbiguousLogException.Question;
import org.cellbench.diagnostics.logs.LogOptions.Setting;
import org.junit.jupiter.api.Test;

class WhatIsSaidTest {
    private static List<Setting> firstSettings(String log) {
        return refusal(log, UTC).questions().stream()
                .map(question -> question.settings().get(0))
                .toList();
    }

    @Test
    void oneRefusalAsksForEveryColumn() {
        assertThat(firstSettings("Row,Volts 1,Volts 2,Amps 1,Amps 2\n0,12,6,1,2\n1,11,5,1,2\n"))
                .containsExactlyInAnyOrder(Setting.TIME_COLUMN, Setting.VOLTAGE_COLUMN, Setting.CURRENT_COLUMN);
        assertThat(firstSettings("Time,Volts 1,Volts 2,Load\n10:00,12,6,1\n10:05,11,5,1\n"))
                .containsExactlyInAnyOrder(Setting.TIME_UNIT, Setting.VOLTAGE_COLUMN, Setting.CURRENT_COLUMN);
        assertThat(refusal("x,y,z\n0,12,1\n1,11,1\n", UTC).questions())
                .extracting(Question::cause)
                .containsExactly("no voltage column; line 1 has: \"x, y, z\"", "no time column", "no current column");
    }

    @Test
    void whatOnlyTheRowsShowIsAskedInTheSameRefusal() {
        assertThat(firstSettings("Time,Volts,Amps\n1/2/2024 10:00,12,1\n1/3/2024 11:00,12,1\n"))
                .containsExactly(Setting.DATE_ORDER, Setting.POSITIVE_CURRENT);
        assertThat(firstSettings("Time (h),Volts,Current\n0,4,500\n2,4,500\n"))
                .containsExactly(Setting.POSITIVE_CURRENT, Setting.CURRENT_UNIT);
    }

    @Test
    void everyColumnThatIsLeftOutIsNamedEvenIfItFillsLate() throws IOException {
        RecordedLog log = read(rows(
                "Date,Time,Volts,Amps,Heatsink (°C),Empty,,Note",
                2500,
                i -> format(
                        "2024-03-20,%s,%.4f,2,45,,x,%s", clock(i), 12.6 - i / 2e3, i == 2400 ? "clamp moved" : "")));

        assertThat(log.unusedColumns()).containsExactly("Heatsink (°C)", "column 7", "Note");
        assertThat(log.notes()).containsExactly("columns left out: \"Heatsink (°C)\", \"column 7\", \"Note\"");
    }
}
