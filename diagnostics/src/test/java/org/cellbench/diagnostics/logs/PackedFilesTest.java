package org.cellbench.diagnostics.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbench.diagnostics.logs.Logs.UTC;
import static org.cellbench.diagnostics.logs.Logs.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedFilesTest {
    private static final Curve CURVE =
            new Curves().rest(5, 12.875).load(64, -2.125, 12.5, 11.5).curve();

    static byte[] workbook(boolean dated, String... sheets) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(out, "Test", "1.0")) {
            book.newWorksheet("Info").value(0, 0, "Channel 1");
            for (String name : sheets) {
                Worksheet sheet = book.newWorksheet(name);
                sheet.value(0, 0, "Teste de capacidade");
                List<String> labels = List.of("Hora", "Tensão", "Corrente", "Temperatura");
                labels.forEach(label -> sheet.value(2, 1 + labels.indexOf(label), label));
                for (int i = 0; i < CURVE.size(); i++) {
                    sheet.value(3 + i, 1, (dated ? 45_000.98 : 0.98) + CURVE.timeS(i) / 86_400);
                    sheet.style(3 + i, 1)
                            .format(dated ? "dd/mm/yyyy hh:mm:ss" : "[h]:mm:ss")
                            .set();
                    sheet.value(3 + i, 2, CURVE.volts(i));
                    sheet.style(3 + i, 2).format("0.00 \"volts\"").set();
                    sheet.value(3 + i, 3, -CURVE.amps(i));
                    sheet.value(3 + i, 4, "25,0");
                }
            }
        }
        return out.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWorkbooksSheetOfSamplesIsFoundAndItsTimesAreRead(boolean dated) throws IOException {
        RecordedLog log = read(workbook(dated, "Dados"), UTC);

        assertThat(log.curve()).isEqualTo(CURVE);
        assertThat(log.startedAt()).isEqualTo(dated ? Instant.parse("2023-03-15T23:31:12Z") : null);
        assertThat(Logs.troubles(log)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "xl/sharedStrings.xml",
                "xl/worksheets/sheet2.xml",
                "xl/workbook.xml",
                "xl/styles.xml",
                "[Content_Types].xml"
            })
    void noPartOfAWorkbookHasItsEntitiesResolved(String part, @TempDir Path folder) throws IOException {
        Path book = Files.write(folder.resolve("book.xlsx"), workbook(true, "Dados"));
        // Harmless in itself, so the workbook would read cleanly if the entity were resolved.
        Path outside = Files.writeString(folder.resolve("outside.txt"), " ");
        try (FileSystem parts = FileSystems.newFileSystem(book)) {
            String xml = Files.readString(parts.getPath(part));
            Files.writeString(
                    parts.getPath(part),
                    xml.replaceFirst(
                            "(\\?>)\\s*(<[^>]+>)",
                            "$1<!DOCTYPE x [<!ENTITY e SYSTEM \"" + outside.toUri() + "\">]>$2&e;"));
        }

        assertThatThrownBy(() -> read(Files.readAllBytes(book), UTC)).isInstanceOf(UnreadableFileException.class);
    }

    @Test
    void aSecondSheetOfSamplesIsNamedAndCanBeChosen() throws IOException {
        byte[] book = workbook(true, "One", "Two");
        Function<String, LogOptions> sheet =
                name -> new LogOptions(ZoneOffset.UTC, Map.of(), Map.of(), null, null, null, null, name);

        assertThat(Logs.troubles(read(book, UTC))).singleElement().asString().contains("only \"One\"", "\"Two\"");
        assertThat(Logs.troubles(read(book, sheet.apply("two")))).isEmpty();
        assertThatThrownBy(() -> read(book, sheet.apply("Three"))).hasMessageContaining("Info, One, Two");
    }

    private static byte[] packed(boolean zip, byte[] block, int repeats) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = zip ? new ZipOutputStream(bytes) : new GZIPOutputStream(bytes)) {
            if (out instanceof ZipOutputStream entries) {
                entries.putNextEntry(new ZipEntry("log.csv"));
            }
            for (int i = 0; i < repeats; i++) {
                out.write(block);
            }
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPackedLogIsReadUnlessItUnpacksPastTheLimit(boolean zip) throws IOException {
        assertThat(read(packed(zip, LogReaderTest.CLEAN.getBytes(UTF_8), 1), UTC)
                        .curve()
                        .size())
                .isEqualTo(3);
        assertThatThrownBy(() -> read(packed(zip, new byte[1 << 20], 257), UTC))
                .hasMessageContaining("larger than 256 MB once unpacked");
    }

    @Test
    void aFileTooLargeIsRefusedUnread(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("sparse.csv");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(TableFile.MAX_BYTES + 1L);
        }

        assertThatThrownBy(() -> LogReader.read(file, UTC)).hasMessageContaining("larger than 256 MB");
    }
}
