package org.cellbench.diagnostics.logs;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.logs.Column.Quantity;
import org.cellbench.diagnostics.logs.LogOptions.PositiveCurrent;
import org.cellbench.diagnostics.logs.LogTable.Row;
import org.jspecify.annotations.Nullable;

/** Reads a delimited text log with time, voltage, current and, if there is one, temperature. */
public final class LogReader {
    public static final int MAX_BYTES = 32 * 1024 * 1024;

    private static final String BDF_CURRENT = "(?i)Current / A|current_ampere";
    private static final Pattern THOUSANDS_OR_DECIMALS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final double COLDEST_C = -100;
    private static final double HOTTEST_C = 300;
    /** Loggers that merge two instruments step back by a fraction of a second; more is a wrong time. */
    private static final double LONGEST_STEP_BACK_S = 1;
    /** Wrong times that go on for longer than this are a clock that was reset. */
    private static final int LONGEST_BACKWARD_RUN = 3;

    private static final int LINES_NAMED = 5;

    private final LogTable table;
    private final Map<String, List<Long>> linesByProblem = new LinkedHashMap<>();

    private LogReader(LogTable table) {
        this.table = table;
    }

    public static RecordedLog read(InputStream in, LogOptions options) throws IOException, UnreadableLogException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new UnreadableLogException("the file is larger than " + (MAX_BYTES >> 20) + " MB");
        }
        return new LogReader(LogTable.of(LogText.decode(bytes))).log(options);
    }

    private RecordedLog log(LogOptions options) throws UnreadableLogException {
        Curve raw = new Curve(samples(options));
        if (raw.samples().size() < 2
                || linesByProblem.values().stream().mapToInt(List::size).sum()
                        > raw.samples().size()) {
            throw new UnreadableLogException("only " + raw.samples().size() + " of "
                    + table.rows().size() + " rows hold a time, a voltage and a current"
                    + warnings().stream().map(each -> "; " + each).collect(Collectors.joining())
                    + table.rows().stream()
                            .limit(1)
                            .map(row -> "; the first row is " + LogTable.quoted(String.join(" | ", row.cells())))
                            .collect(Collectors.joining()));
        }
        PositiveCurrent positive = options.positiveCurrent();
        if (positive == null) {
            positive = table.column(Quantity.CURRENT).label().matches(BDF_CURRENT)
                    ? PositiveCurrent.CHARGE
                    : CurrentSign.of(raw);
        }
        double sign = positive == PositiveCurrent.CHARGE ? 1 : -1;
        double firstS = raw.samples().get(0).timeS();
        List<Sample> samples = raw.samples().stream()
                .map(each -> new Sample(
                        Math.rint((each.timeS() - firstS) * 1000) / 1000,
                        each.volts(),
                        sign * each.amps() + 0.0,
                        each.tempC()))
                .toList();
        return new RecordedLog(
                new Curve(samples),
                Times.isDate(firstS) ? Instant.ofEpochMilli(Math.round(firstS * 1000)) : null,
                table.columns().containsKey(Quantity.SIMULATED),
                warnings());
    }

    private List<Sample> samples(LogOptions options) throws UnreadableLogException {
        Column voltage = table.column(Quantity.VOLTAGE);
        Column current = table.column(Quantity.CURRENT);
        if (voltage.scale() < 1
                && !table.rows().isEmpty()
                && table.rows().stream()
                        .map(row -> row.cell(voltage))
                        .allMatch(THOUSANDS_OR_DECIMALS.asMatchPredicate())) {
            throw new UnreadableLogException(
                    LogTable.quoted(table.rows().get(0).cell(voltage)) + " under " + LogTable.quoted(voltage.label())
                            + " could hold thousands or decimals; save the numbers without a thousands separator");
        }
        Numbers numbers = new Numbers(() ->
                table.rows().stream().flatMap(row -> Stream.of(timeCell(row), row.cell(voltage), row.cell(current))));
        Times times = new Times(
                table.column(Quantity.TIME),
                numbers,
                options,
                table.rows().stream().map(this::timeCell).toList());
        List<Sample> samples = new ArrayList<>();
        double latestS = Double.NEGATIVE_INFINITY;
        int backwardRun = 0;
        double heldTempC = Double.NaN;
        for (Row row : table.rows()) {
            double tempC = temperature(row, numbers);
            // Some loggers give the temperature rows of its own; it goes with the next sample.
            heldTempC = Double.isNaN(tempC) ? heldTempC : tempC;
            if (row.cell(voltage).isEmpty() && row.cell(current).isEmpty() && !Double.isNaN(tempC)) {
                continue;
            }
            Sample sample = new Sample(
                    times.next(timeCell(row)),
                    numbers.read(row.cell(voltage), voltage),
                    numbers.read(row.cell(current), current),
                    heldTempC);
            String problem = problem(row, sample);
            if (problem != null) {
                note(problem, row);
            } else if (sample.timeS() < latestS - LONGEST_STEP_BACK_S) {
                note("skipped, the time goes back", row);
                if (++backwardRun > LONGEST_BACKWARD_RUN) {
                    throw new UnreadableLogException("the time goes back at line " + (row.line() - LONGEST_BACKWARD_RUN)
                            + " and stays back; sort the rows by time, or split the file there");
                }
            } else {
                samples.add(sample);
                latestS = Math.max(latestS, sample.timeS());
                backwardRun = 0;
                heldTempC = Double.NaN;
            }
        }
        return samples;
    }

    private static @Nullable String problem(Row row, Sample sample) {
        if (row.ragged()) {
            return "skipped, the cells do not match the header";
        } else if (Double.isNaN(sample.timeS())) {
            return "skipped, no readable time";
        }
        return Double.isNaN(sample.volts() + sample.amps()) ? "skipped, no readable voltage or current" : null;
    }

    private String timeCell(Row row) {
        String time = row.cell(table.column(Quantity.TIME));
        Column date = table.columns().get(Quantity.DATE);
        return date != null && time.matches("\\d\\d?:.*") ? row.cell(date) + " " + time : time;
    }

    /** An impossible value, such as 999, is how some testers say "no probe". */
    private double temperature(Row row, Numbers numbers) {
        Column column = table.columns().get(Quantity.TEMPERATURE);
        double tempC = column == null ? Double.NaN : numbers.read(row.cell(column), column);
        return tempC >= COLDEST_C && tempC <= HOTTEST_C ? tempC : Double.NaN;
    }

    private void note(String problem, Row row) {
        linesByProblem.computeIfAbsent(problem, key -> new ArrayList<>()).add(row.line());
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        linesByProblem.forEach((problem, lines) -> warnings.add((lines.size() == 1 ? "line " : "lines ")
                + lines.stream().limit(LINES_NAMED).map(String::valueOf).collect(Collectors.joining(", "))
                + (lines.size() > LINES_NAMED ? " and " + (lines.size() - LINES_NAMED) + " more" : "")
                + ": " + problem));
        return warnings;
    }
}
