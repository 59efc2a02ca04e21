package org.cellbench.diagnostics.logs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Sheet;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/** Reads any tester's log by its structure. It goes through the file row by row, and keeps only the samples. */
public final class LogReader {
    private static final Pattern BDF_CURRENT = Pattern.compile("(?i)Current / A|current_ampere");

    private final List<Sheet> sheets;
    private final Table table;
    private final LogOptions options;
    private final Warnings warnings = new Warnings();

    /** Finds the table of samples, so that its headings can be offered even if {@link #read} then fails. */
    public LogReader(Path file, LogOptions options) throws IOException {
        this.options = options;
        this.sheets = TableFile.sheets(file);
        this.table = TableFinder.find(sheets, options.sheet(), warnings);
    }

    /** Fails with an {@link UnreadableFileException}, which is an {@link AmbiguousLogException} if an option would help. */
    public static RecordedLog read(Path file, LogOptions options) throws IOException {
        if (Files.isRegularFile(file)) {
            return new LogReader(file, options).read();
        } else if (Files.isDirectory(file)) {
            throw new UnreadableFileException("this is a folder, not a file");
        }
        // A pipe can be read only once.
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, options);
        }
    }

    public static RecordedLog read(InputStream in, LogOptions options) throws IOException {
        Path copy = TableFile.spool(in);
        try {
            return new LogReader(copy, options).read();
        } finally {
            Files.delete(copy);
        }
    }

    public List<String> headings() {
        return table.labels();
    }

    /** Empty for a text file. */
    public List<String> sheetNames() {
        return sheets.stream().map(Sheet::name).filter(name -> !name.isEmpty()).toList();
    }

    public RecordedLog read() throws IOException {
        ColumnChoice columns = new ColumnChoice(table, options, warnings);
        TimeChoice times = new TimeChoice(table, options, columns, warnings);
        RowReader rows = new RowReader(table, options, columns, times, warnings);
        int[] lines = rows.readAll();
        SampleColumns samples = rows.samples;
        if (samples.size() < 2 || rows.skipped > samples.size()) {
            throw new UnreadableFileException("only " + samples.size() + " of " + (samples.size() + rows.skipped)
                    + " rows hold a time, a voltage and a current"
                    + warnings.all().stream().map(each -> "; " + each).collect(Collectors.joining()));
        }
        boolean signedByWords = options.positiveCurrent() == null
                && rows.stepWords.isPresent()
                && rows.stepWords.get().sign(samples);
        double firstS = new Timeline(samples, lines, rows.time, warnings).mend();
        if (samples.timeS(samples.size() - 1) == samples.timeS(0)) {
            throw new AmbiguousLogException(
                    "the time in " + UnreadableFileException.quoted(rows.time.label()) + " never changes",
                    LogOptions.Setting.TIME_COLUMN,
                    LogOptions.Setting.INTERVAL);
        }
        LogOptions.PositiveCurrent meaning = settleSign(samples, rows.current, signedByWords);
        Curve curve = new Curve(samples);
        if (!rows.counters.isEmpty()) {
            Counter.disagreement(rows.counters, Throughput.of(curve)).ifPresent(warnings::add);
        }
        if (options.constantAmps() != null) {
            warnings.add("the current was not measured: " + options.constantAmps() + " A is assumed for every row");
        }
        return new RecordedLog(
                curve,
                Optional.ofNullable(rows.time.instant(firstS))
                        .or(() -> StartDate.of(table, times.dateCells(), options))
                        .map(first -> first.minusMillis(Math.round(curve.timeS(0) * 1000)))
                        .orElse(null),
                table.labels().stream()
                        .anyMatch(label -> Label.of(label).words().contains("simulated")),
                warnings.all(),
                rows.labels,
                meaning);
    }

    private LogOptions.@Nullable PositiveCurrent settleSign(
            SampleColumns samples, List<Column> current, boolean signedByWords) throws AmbiguousLogException {
        CurrentSign sign = new CurrentSign(samples, warnings);
        if (options.positiveCurrent() != null) {
            sign.apply(options.positiveCurrent());
            return options.positiveCurrent();
        } else if (signedByWords || current.size() == 2) {
            return null;
        } else if (current.size() == 1
                && BDF_CURRENT.matcher(current.get(0).label().text()).matches()) {
            sign.trust();
            return LogOptions.PositiveCurrent.CHARGE;
        }
        return sign.workOut();
    }
}
