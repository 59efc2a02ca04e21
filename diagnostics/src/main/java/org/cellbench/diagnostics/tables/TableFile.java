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

/** Tells a file's kind by its content, and offers its sheets. Nothing is held in memory. */
public final class TableFile {
    /** Also of what is packed in it. */
    public static final int MAX_BYTES = 256 << 20;

    /** A workbook's reader keeps its shared texts and its styles in memory. */
    private static final int MAX_HELD_PART_BYTES = 64 << 20;

    private static final int SNIFFED_BYTES = 64 << 10;

    private TableFile() {}

    /** The sheets of a text are ways to split it, likeliest first, and have no names. */
    public static List<Sheet> sheets(Path file) throws IOException {
        if (Files.size(file) > MAX_BYTES) {
            throw tooLarge("");
        }
        Bytes plain = () -> Files.newInputStream(file);
        byte[] start = start(plain);
        try {
            if (Text.startsWith(start, 'P', 'K', 3, 4)) {
                return ofZip(file);
            } else if (Text.startsWith(start, 0x1F, 0x8B)) {
                try (InputStream in = Files.newInputStream(file)) {
                    unpackedBytes(new GZIPInputStream(in), MAX_BYTES);
                }
                return ofText(() -> new GZIPInputStream(plain.open()), false);
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw new UnreadableFileException("the workbook or archive is damaged or cut short; save it again");
        }
        return ofText(plain, lacksLastLineEnd(file));
    }

    /** Copies a stream to a temporary file, which the caller deletes. */
    public static Path spool(InputStream in) throws IOException {
        Path file = Files.createTempFile("cellbench-", ".upload");
        try (OutputStream out = Files.newOutputStream(file)) {
            if (copy(in, out, MAX_BYTES) > MAX_BYTES) {
                throw tooLarge("");
            }
            return file;
        } catch (IOException | RuntimeException e) {
            Files.delete(file);
            throw e;
        }
    }

    /** An XML parser holds each value whole, and has no limit to set. What it held is garbage once it has failed. */
    static UnreadableFileException valueTooLarge() {
        return new UnreadableFileException("the file needs more memory than Java has here; save it as CSV");
    }

    private static UnreadableFileException tooLarge(String when) {
        return new UnreadableFileException(
                "the file is larger than " + (MAX_BYTES >> 20) + " MB" + when + "; split it");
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
                    throw tooLarge(" once unpacked");
                }
                long bytes = unpackedBytes(zip.getInputStream(entry), leftBytes);
                if (bytes > MAX_HELD_PART_BYTES && entry.getName().matches("(?i).*(strings|styles|workbook).*\\.xml")) {
                    throw new UnreadableFileException("the workbook holds too much text; save it as CSV");
                }
                leftBytes -= bytes;
            }
            if (zip.getEntry("[Content_Types].xml") != null) {
                return Worksheet.allOf(file);
            } else if (entries.size() != 1) {
                throw new UnreadableFileException(
                        "this is an archive of several files, or a workbook other than XLSX; save it as XLSX or CSV");
            }
            String name = entries.get(0).getName();
            return ofText(() -> openEntry(file, name), false);
        }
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
        if (Text.startsWith(start, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw new UnreadableFileException(
                    "this is an old XLS workbook, or one with a password; save it as XLSX or CSV");
        }
        Text text = Text.of(bytes, start);
        if (text.start().isBlank() && start.length < SNIFFED_BYTES) {
            throw new UnreadableFileException("the file is empty");
        } else if (text.looksBinary()) {
            throw new UnreadableFileException("this is not text, XLSX or XML; export it as CSV");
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
                throw tooLarge(" once unpacked");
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
