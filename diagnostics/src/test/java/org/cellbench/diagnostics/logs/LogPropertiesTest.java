package org.cellbench.diagnostics.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.diagnostics.logs.Logs.UTC;
import static org.cellbench.diagnostics.logs.Logs.format;
import static org.cellbench.diagnostics.logs.Logs.read;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.analysis.Analysis;
import org.cellbench.diagnostics.capacity.CapacityGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.runtime.ReferenceCurve;
import org.cellbench.diagnostics.tables.UnreadableFileException;

class LogPropertiesTest {
    private static final Curve CURVE = new Curves()
            .rest(5, 12.8)
            .load(40, -2.5, 12.5, 11.5)
            .rest(5, 12)
            .load(40, 1.25, 12.4, 14.4)
            .curve();
    private static final List<String> SCRAPS = List.of(
            "time",
            "voltage",
            "current",
            "temp",
            "Ah",
            "(mV)",
            "State",
            "D",
            ",",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\n",
            "\n",
            "\"",
            "0",
            "1",
            "-2.5",
            "12,5",
            "1e308",
            "1e-300",
            "NaN",
            "23:59",
            "0:00:01",
            "99999:99:99",
            "31/12/2020",
            "1/2/03",
            "2020-01-01T",
            "+99:00",
            "<?xml?>",
            "°");

    /** Whatever is read can also be analysed and graded, to finite figures. */
    private static void assertResultOrClearError(byte[] bytes) throws IOException {
        try {
            Curve curve = read(bytes, UTC).curve();
            Analysis analysis = Analysis.of(curve);
            assertThat(curve.samples()).allMatch(s -> Double.isFinite(s.timeS() + s.volts() + s.amps()));
            assertThat(analysis.toString()).doesNotContain("NaN", "Infinity");
            assertThat(CapacityGrader.grade(
                                    analysis.segments(),
                                    new Rating(Chemistry.AGM, 6, 2, null, null),
                                    CapacityGrader.Background.NONE)
                            .toString())
                    .doesNotContain("NaN", "Infinity");
            assertThat(ReferenceCurve.allIn(curve, analysis.segments(), 8).toString())
                    .doesNotContain("NaN", "Infinity");
        } catch (UnreadableFileException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("Exception", "\n");
        }
    }

    @Property(seed = "1", tries = 300)
    void anyBytes(@ForAll @Size(max = 300) byte[] bytes) throws IOException {
        assertResultOrClearError(bytes);
    }

    @Property(seed = "2", tries = 400)
    void anyJumbleOfWhatLogsAreMadeOf(@ForAll long seed, @ForAll boolean headed) throws IOException {
        String jumble = new Random(seed)
                .ints(80, 0, SCRAPS.size())
                .mapToObj(SCRAPS::get)
                .collect(Collectors.joining());

        assertResultOrClearError(((headed ? "time,voltage,current\n" : "") + jumble).getBytes(UTF_8));
    }

    @Property(seed = "3", tries = 400)
    void anyNumbersUnderASoundHeader(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        double[] steps = {0, 0, 0.1, 1, 60, 60, 60, 4000, -0.5, -100};
        double[] values = {0, 0, 0.01, 2, 2, -2, 12, 12.1, 1400};
        double[] row = {0, 12, 0};
        StringBuilder text = new StringBuilder("time,voltage,current\n");
        for (int rows = random.nextInt(120), calm = 1 + random.nextInt(30); rows > 0; rows--) {
            row[0] += random.nextInt(calm) == 0 ? steps[random.nextInt(steps.length)] : 30;
            for (int i = 1; i < row.length; i++) {
                row[i] = random.nextInt(calm) == 0
                        ? values[random.nextInt(values.length)]
                        : row[i] * (i == 1 ? 0.999 : 1);
            }
            text.append(row[0] + "," + row[1] + "," + row[2] + "\n");
        }

        assertResultOrClearError(text.toString().getBytes(UTF_8));
    }

    @Property(seed = "4", tries = 200)
    void anyDamageToATextAWorkbookOrXml(@ForAll long seed, @ForAll @IntRange(max = 2) int kind) throws IOException {
        byte[] bytes = switch (kind) {
            case 0 -> PackedFilesTest.workbook(true, "Data");
            case 1 ->
                Logs.write("time,voltage,current", CURVE, s -> format("%.0f,%.3f,%.2f", s.timeS(), s.volts(), s.amps()))
                        .getBytes(UTF_8);
            default ->
                (Logs.write(
                                        "<CBATest><Samples>",
                                        CURVE,
                                        s -> format("<S T='%s' V='%s' C='%s'/>", s.timeS(), s.volts(), s.amps()))
                                + "</Samples></CBATest>")
                        .getBytes(UTF_8);
        };
        Random random = new Random(seed);
        for (int hits = random.nextInt(6); hits > 0; hits--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
        }

        assertResultOrClearError(random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
    }

    @Property(seed = "5", tries = 200)
    void theSameLogSavedAnyOrdinaryWayGivesTheSameCurve(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Function<List<String>, String> any = choices -> choices.get(random.nextInt(choices.size()));
        String separator = any.apply(List.of(",", ";", "\t", "|", "   "));
        String mark = any.apply(List.of(".", ","));
        String quote = (separator.equals(mark) || random.nextBoolean()) && !separator.equals("   ") ? "\"" : "";
        int milli = random.nextBoolean() ? 1000 : 1;
        int sign = random.nextBoolean() ? 1 : -1;
        var date = DateTimeFormatter.ofPattern(
                any.apply(List.of(
                        "yyyy-MM-dd'T'HH:mm:ss",
                        "dd/MM/yyyy HH:mm",
                        "M/d/yy h:mm:ss a",
                        "dd.MM.yyyy HH:mm:ss",
                        "d MMM yyyy HH:mm:ss",
                        "HH:mm:ss")),
                Locale.US);
        List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
        Collections.shuffle(order, random);
        Function<List<String>, String> row =
                cells -> order.stream().map(i -> quote + cells.get(i) + quote).collect(Collectors.joining(separator));
        String prefix = milli == 1 ? "" : "m";
        String header = row.apply(
                random.nextBoolean()
                        ? List.of("Time", "VOLTAGE (" + prefix + "V)", "current [" + prefix + "A]", "Temp °C")
                        : List.of(
                                "Data/Hora",
                                "Tensão / " + prefix + "V",
                                "corrente_" + prefix + "A",
                                "Temperatura (ºC)"));
        String text = Logs.write(
                any.apply(List.of("", "My log\n\n", "Operator;José\n")) + header,
                CURVE,
                s -> row.apply(List.of(
                        date.format(LocalDateTime.parse("2024-02-03T23:15").plusSeconds((long) s.timeS())),
                        format("%.4f", s.volts() * milli).replace(".", mark),
                        format("%.2f", s.amps() * milli * sign).replace(".", mark),
                        "25")));

        RecordedLog log = read(
                text.replace("\n", any.apply(List.of("\n", "\r\n", "\r", "\n\n")))
                        .getBytes(any.apply(List.of("UTF-8", "UTF-16", "windows-1252"))),
                UTC);

        assertThat(Logs.troubles(log)).isEmpty();
        assertThat(log.curve().samples())
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
                .isEqualTo(CURVE.samples());
    }
}
