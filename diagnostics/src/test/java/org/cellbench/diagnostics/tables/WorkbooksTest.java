package org.cellbench.diagnostics.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.logs.LogOptions;
import org.cellbench.diagnostics.logs.LogReader;
import org.cellbench.diagnostics.logs.RecordedLog;
import org.cellbench.diagnostics.segments.Throughput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The books are one made-up workbook as LibreOffice 7.4 saves it in each format. Python's xlwt wrote from-1904.xls. */
class WorkbooksTest {
    @TempDir
    Path folder;

    private static byte[] bytes(String name) throws IOException {
        try (InputStream in = requireNonNull(WorkbooksTest.class.getResourceAsStream("/workbooks/" + name))) {
            return in.readAllBytes();
        }
    }

    private Path file(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("upload"), bytes);
    }

    private static List<String> rows(Sheet sheet) throws IOException {
        List<String> rows = new ArrayList<>();
        sheet.scan(row -> rows.add(row.line() + ": " + String.join("|", row.filledCells())));
        return rows;
    }

    private static List<String> firstSheet(Path file) throws IOException {
        return rows(TableFile.sheets(file).get(0));
    }

    private Path zip(String entry, byte[] content) throws IOException {
        Path file = folder.resolve("packed");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry(entry));
            zip.write(content);
        }
        return file;
    }

    private Path ods(String prolog, String rows) throws IOException {
        return zip(
                "content.xml",
                (prolog + "<content><spreadsheet><table name='A'>" + rows + "</table></spreadsheet></content>")
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"book.xlsx", "book.xls", "book.ods", "book.fods.gz", "write-protected.xls"})
    void everyKindOfWorkbookGivesTheSameCellsAndNeitherItsCommentsNorItsCharts(String name) throws IOException {
        assertThat(firstSheet(file(bytes(name))))
                .containsExactly(
                        "1: Merged title|||after",
                        "3: 2024-03-01T00:00|2024-03-01T12:00:01.250|6:00:00.000|36:00:00.000",
                        "4: 1200|12.3450|00123|0.8|-0.00025",
                        "5: Tensão 电压|two lines|007|3|ab",
                        "6: 7|7|7||||7",
                        "7: 7|7|7||||7",
                        "11: |last");
    }

    @ParameterizedTest
    @ValueSource(strings = {"book.xlsx", "book.xls", "book.ods", "book.fods.gz", "book-2003.xml"})
    void importersFindTheirSheetsInEveryKind(String name) throws IOException {
        Path file = file(bytes(name));

        RecordedLog log = LogReader.read(file, LogOptions.in(ZoneOffset.UTC));
        InventoryFile inventory = InventoryFile.read(file, Map.of());

        assertThat(TableFile.sheets(file))
                .extracting(Sheet::name)
                .containsExactly("Cells", "Log", "Batteries", "Round");
        assertThat(Throughput.of(log.curve()).dischargedAh()).isCloseTo(4.25, within(1e-6));
        assertThat(log.startedAt()).isEqualTo("2024-03-01T09:00:00Z");
        assertThat(inventory.column(InventoryField.CHEMISTRY)).containsExactly("AGM");
        assertThat(rows(TableFile.sheets(file).get(3))).contains("2: 1|2024-03-01T00:00|2.2350");
    }

    @Test
    void aWorkbookFromAnOldMacCountsItsDaysFrom1904() throws IOException {
        assertThat(firstSheet(file(bytes("from-1904.xls")))).containsExactly("1: 2024-03-01T09:00|true|2.5|#DIV/0!");
    }

    @Test
    void excelsXmlKeepsItsCellsInPlace() throws IOException {
        assertThat(firstSheet(file(bytes("book-2003.xml"))))
                .contains("1: Merged title|||after", "6: 7|7|7||||7", "11: |last")
                .contains("3: 2024-03-01T00:00|2024-03-01T12:00:01.250|6:00:00.000|36:00:00.000");
    }

    @Test
    void aWebPageIsReadAsItsTables() throws IOException {
        String page = "<!DOCTYPE html><html><body><table><tr><th colspan=2>Bank&nbsp;1<th>V"
                + "<tr><td rowspan=2>A<td>1<td><b>2,23</b><tr><td>2<td>2,24</table>"
                + "<table><tr><td>Tens&atilde;o</td></tr></table>";

        assertThat(firstSheet(file(page.getBytes(UTF_8))))
                .containsExactly("1: Bank 1||V", "2: A|1|2,23", "3: |2|2,24", "4: Tensão");
        assertThatThrownBy(() -> firstSheet(file("<html><p>Sign in".getBytes(UTF_8))))
                .hasMessageContaining("web page with no table");
    }

    @ParameterizedTest
    @ValueSource(strings = {"password.xls", "password.ods"})
    void aPasswordIsNamed(String name) {
        assertThatThrownBy(() -> firstSheet(file(bytes(name)))).hasMessageContaining("protected by a password");
    }

    @Test
    void anXlsxWithAPasswordIsKnownByItsWrapper() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (POIFSFileSystem wrapper = new POIFSFileSystem()) {
            wrapper.createDocument(new ByteArrayInputStream(new byte[64]), "EncryptedPackage");
            wrapper.writeFilesystem(out);
        }

        assertThatThrownBy(() -> firstSheet(file(out.toByteArray()))).hasMessageContaining("protected by a password");
    }

    @Test
    void whatCannotBeOpenedSaysWhatToDo() {
        assertThatThrownBy(() -> firstSheet(file(new byte[] {9, 0, 4, 0, 2, 0, 16, 0})))
                .hasMessageContaining("Excel 95 or older");
        assertThatThrownBy(() -> firstSheet(zip("book.xls", bytes("book.xls")))).hasMessageContaining("unpack it");
        assertThatThrownBy(() -> firstSheet(file(Arrays.copyOf(bytes("book.xls"), 5000))))
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> firstSheet(ods("<!DOCTYPE x [<!ENTITY e 'y'>]>", "")))
                .hasMessageContaining("DOCTYPE");
    }

    @Test
    void repeatsCostNothingWhenEmptyAndCountAsSizeWhenFull() throws IOException {
        String rows = "<table-row number-rows-repeated='1000000'>"
                + "<table-cell number-columns-repeated='16384' %s/></table-row>";

        assertThat(firstSheet(ods("", rows.formatted("") + "<table-row><table-cell value='1'/></table-row>")))
                .containsExactly("1000001: 1");
        assertThatThrownBy(() -> firstSheet(ods("", rows.formatted("value='1'"))))
                .hasMessageContaining("larger than 256 MB once unpacked");
        assertThatThrownBy(() -> firstSheet(
                        ods("", "<table-row><table-cell number-columns-repeated='2000000000' value='1'/></table-row>")))
                .hasMessageContaining("damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"book.xls", "book.ods", "book-2003.xml"})
    void damageEndsInRowsOrInAClearError(String name) throws IOException {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 100; i++) {
            byte[] bytes = bytes(name);
            random.ints(8, 0, bytes.length).forEach(at -> bytes[at] = (byte) random.nextInt(256));
            try {
                for (Sheet sheet : TableFile.sheets(file(bytes))) {
                    rows(sheet);
                }
            } catch (UnreadableFileException e) {
                assertThat(e.getMessage()).isNotBlank().doesNotContain("Exception");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
