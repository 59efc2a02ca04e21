package org.cellbench.diagnostics.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** Tells a file's kind by its content, and offers its sheets. Nothing is held in memory. */
public final class TableFile {
    /** Also of what is packed in it. */
    public static final int MAX_BYTES = 256 << 20;

    /** A workbook's reader keeps its shared texts and its styles in memory. */
    static final int MAX_HELD_PART_BYTES = 64 << 20;

    /** To reach a sheet, most readers must go through those before it. */
    public static final int MOST_SHEETS_SEARCHED = 50;

    static final int MOST_SHEETS_NAMED = 1_000;

    private static final int SNIFFED_BYTES = 64 << 10;
    private static final String ODS_CONTENT = "content.xml";
    private static final String ODS_MANIFEST = "META-INF/manifest.xml";

    private TableFile() {}

    /** The sheets of a text are ways to split it, likeliest first, and have no names. */
    public static List<Sheet> sheets(Path file) throws IOException {
        return allSheets(file).stream().limit(MOST_SHEETS_SEARCHED).toList();
    }

    /** Also those that are too many to search. */
    public static List<Sheet> allSheets(Path file) throws IOException {
        if (Files.size(file) > MAX_BYTES) {
            throw tooLarge();
        }
        Bytes plain = () -> Files.newInputStream(file);
        byte[] start = start(plain);
        try {
            if (Text.startsWith(start, 'P', 'K', 3, 4)) {
                return ofZip(file);
            } else if (isXls(start)) {
                return XlsSheet.allOf(file);
            } else if (Text.startsWith(start, 0x1F, 0x8B)) {
                try (InputStream in = Files.newInputStream(file)) {
                    unpackedBytes(new GZIPInputStream(in), MAX_BYTES);
                }
                return ofText(() -> new GZIPInputStream(plain.open()), false);
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            // The first entry's flags say whether it is encrypted.
            if (Text.startsWith(start, 'P', 'K', 3, 4) && start.length > 6 && (start[6] & 1) != 0) {
                throw hasPassword();
            }
            throw new UnreadableFileException(PhraseCode.DAMAGED_ARCHIVE);
        }
        return ofText(plain, lacksLastLineEnd(file));
    }

    /** Copies a stream to a temporary file, which the caller deletes. */
    public static Path spool(InputStream in) throws IOException {
        Path file = Files.createTempFile("cellbench-", ".upload");
        try (OutputStream out = Files.newOutputStream(file)) {
            if (copy(in, out, MAX_BYTES) > MAX_BYTES) {
                throw tooLarge();
            }
            return file;
        } catch (IOException | RuntimeException e) {
            Files.delete(file);
            throw e;
        }
    }

    /** An XML parser holds each value whole, and has no limit to set. What it held is garbage once it has failed. */
    static UnreadableFileException valueTooLarge() {
        return new UnreadableFileException(PhraseCode.OUT_OF_MEMORY);
    }

    static UnreadableFileException tooMuchText() {
        return new UnreadableFileException(PhraseCode.TOO_MUCH_TEXT_IN_WORKBOOK);
    }

    static UnreadableFileException damagedWorkbook() {
        return new UnreadableFileException(PhraseCode.DAMAGED_WORKBOOK);
    }

    static UnreadableFileException hasPassword() {
        return new UnreadableFileException(PhraseCode.PASSWORD_PROTECTED);
    }

    static UnreadableFileException tooLargeUnpacked() {
        return new UnreadableFileException(PhraseCode.FILE_TOO_LARGE_UNPACKED, MAX_BYTES >> 20);
    }

    private static UnreadableFileException tooLarge() {
        return new UnreadableFileException(PhraseCode.FILE_TOO_LARGE, MAX_BYTES >> 20);
    }

    interface Bytes {
        InputStream open() throws IOException;
    }

    private static List<Sheet> ofZip(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            List<? extends ZipEntry> entries = zip.stream()
                    .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("__MACOSX"))
                    .toList();
            long leftBytes = MAX_BYTES;
            for (ZipEntry entry : entries) {
                // The stated size gives a quick answer, but may lie.
                if (entry.getSize() > leftBytes) {
                    throw tooLargeUnpacked();
                }
                long bytes = unpackedBytes(zip.getInputStream(entry), leftBytes);
                if (bytes > MAX_HELD_PART_BYTES && entry.getName().matches("(?i).*(strings|styles|workbook).*\\.xml")) {
                    throw tooMuchText();
                }
                leftBytes -= bytes;
            }
            if (zip.getEntry("[Content_Types].xml") != null) {
                return XlsxSheet.allOf(file);
            } else if (zip.getEntry("mimetype") != null || zip.getEntry(ODS_CONTENT) != null) {
                return ofOds(file, zip);
            } else if (entries.size() != 1) {
                throw new UnreadableFileException(PhraseCode.UNSUPPORTED_ARCHIVE);
            }
            String name = entries.get(0).getName();
            return ofText(() -> openEntry(file, name), false);
        }
    }

    private static List<Sheet> ofOds(Path file, ZipFile zip) throws IOException {
        if (zip.getEntry(ODS_MANIFEST) != null
                && new String(start(() -> openEntry(file, ODS_MANIFEST)), UTF_8).contains("encryption-data")) {
            throw hasPassword();
        } else if (zip.getEntry(ODS_CONTENT) == null) {
            throw damagedWorkbook();
        }
        return OdsSheet.allOf(new Text(() -> openEntry(file, ODS_CONTENT), UTF_8, ""));
    }

    private static boolean isXls(byte[] start) {
        return Text.startsWith(start, 0xD0, 0xCF, 0x11, 0xE0);
    }

    /** Before Excel 5, a sheet was a bare run of records, the first of which gives the version. */
    private static boolean isBareXls(byte[] start) {
        return Text.startsWith(start, 9, 0, 4, 0)
                || Text.startsWith(start, 9, 2, 6, 0)
                || Text.startsWith(start, 9, 4, 6, 0)
                || Text.startsWith(start, 9, 8);
    }

    private static InputStream openEntry(Path file, String name) throws IOException {
        ZipFile zip = new ZipFile(file.toFile());
        return new BufferedInputStream(zip.getInputStream(zip.getEntry(name))) {
            @Override
            public void close() throws IOException {
                zip.close();
            }
        };
    }

    private static List<Sheet> ofText(Bytes bytes, boolean endsAbruptly) throws IOException {
        byte[] start = start(bytes);
        if (isXls(start) || Text.startsWith(start, 'P', 'K', 3, 4)) {
            throw new UnreadableFileException(PhraseCode.NESTED_ARCHIVE);
        } else if (isBareXls(start)) {
            throw XlsSheet.tooOld();
        }
        Text text = Text.of(bytes, start);
        if (text.start().isBlank() && start.length < SNIFFED_BYTES) {
            throw new UnreadableFileException(PhraseCode.EMPTY_FILE);
        } else if (text.looksBinary()) {
            throw new UnreadableFileException(PhraseCode.BINARY_FILE);
        } else if (HtmlSheet.suits(text)) {
            return List.of(new HtmlSheet(text));
        } else if (ExcelXmlSheet.suits(text)) {
            return ExcelXmlSheet.allOf(text);
        } else if (XmlSheet.suits(text) && OdsSheet.suits(text)) {
            return OdsSheet.allOf(text);
        }
        return XmlSheet.suits(text) ? XmlSheet.allOf(text) : TextSheet.allOf(text, endsAbruptly);
    }

    private static byte[] start(Bytes bytes) throws IOException {
        try (InputStream in = bytes.open()) {
            return in.readNBytes(SNIFFED_BYTES);
        }
    }

    private static boolean lacksLastLineEnd(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            // Four bytes hold a whole character in any encoding.
            in.skipNBytes(Math.max(0, Files.size(file) - 4));
            return !new String(in.readAllBytes(), UTF_8).matches("(?s).*[\r\n]\\x00*");
        }
    }

    private static long unpackedBytes(InputStream packed, long limit) throws IOException {
        try (packed) {
            long bytes = copy(packed, OutputStream.nullOutputStream(), limit);
            if (bytes > limit) {
                throw tooLargeUnpacked();
            }
            return bytes;
        }
    }

    /** Stops just past the limit. */
    private static long copy(InputStream in, OutputStream out, long limit) throws IOException {
        byte[] buffer = new byte[SNIFFED_BYTES];
        long total = 0;
        for (int count = 0; count >= 0 && total <= limit; count = in.read(buffer)) {
            out.write(buffer, 0, count);
            total += count;
        }
        return total;
    }
}
