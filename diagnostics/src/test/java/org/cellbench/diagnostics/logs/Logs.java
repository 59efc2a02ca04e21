package org.cellbench.diagnostics.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.jspecify.annotations.Nullable;

/** Reads text as a log. */
final class Logs {
    static final LogOptions UTC = LogOptions.in(ZoneOffset.UTC);

    private Logs() {}

    static RecordedLog read(byte[] bytes, LogOptions options) throws IOException {
        return LogReader.read(new ByteArrayInputStream(bytes), options);
    }

    static RecordedLog read(String text, LogOptions options) throws IOException {
        return read(text.getBytes(UTF_8), options);
    }

    static RecordedLog read(String text) throws IOException {
        return read(text, UTC);
    }

    /** Its warnings, but for the one that any bare heading gets. */
    static List<String> troubles(RecordedLog log) {
        return log.warnings().stream()
                .filter(warning -> !warning.startsWith("the file gives no unit"))
                .toList();
    }

    /** For a file that must be refused with questions. */
    static AmbiguousLogException refusal(String text, LogOptions options) {
        return assertThrows(AmbiguousLogException.class, () -> read(text, options));
    }

    static LogOptions with(Map<Quantity, Unit> units, Map<Quantity, Double> scales, @Nullable Double batteryAh) {
        return new LogOptions(ZoneOffset.UTC, Map.of(), units, null, null, null, null, null, scales, batteryAh);
    }

    /** Rows 0 to {@code last}. */
    static String rows(String header, int last, IntFunction<String> row) {
        return header + "\n" + IntStream.rangeClosed(0, last).mapToObj(row).collect(Collectors.joining("\n")) + "\n";
    }

    static String write(String header, Curve curve, Function<Sample, String> row) {
        return header + "\n" + curve.samples().stream().map(row).collect(Collectors.joining("\n")) + "\n";
    }

    static String format(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    static String clock(double seconds) {
        long whole = Math.round(seconds);
        return format("%02d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    }
}
