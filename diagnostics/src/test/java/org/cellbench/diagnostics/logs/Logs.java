package org.cellbench.diagnostics.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;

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
