package org.cellbench.diagnostics.tables;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.stream.IntStream;

/** A file's characters, in whichever usual encoding it was saved. */
record Text(TableFile.Bytes bytes, Charset charset, String start) {
    private static final double BINARY_CONTROL_SHARE = 0.05;

    static Text of(TableFile.Bytes bytes, byte[] start) {
        Charset charset = charset(start);
        return new Text(bytes, charset, new String(start, charset).replaceAll("[\\x{FEFF}\\x00\\x1A]", ""));
    }

    static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }

    boolean looksBinary() {
        return start.chars()
                        .filter(each -> each < ' ' && !Character.isWhitespace(each))
                        .count()
                > 2 + BINARY_CONTROL_SHARE * start.length();
    }

    /** NUL pads a file whose logger lost power, and Ctrl-Z ends a DOS one; these and byte-order marks are dropped. */
    Reader open() throws IOException {
        return new InputStreamReader(bytes.open(), charset) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int kept = 0;
                while (kept == 0 && length > 0) {
                    int count = super.read(buffer, offset, length);
                    if (count < 0) {
                        return count;
                    }
                    for (int i = offset; i < offset + count; i++) {
                        if (buffer[i] != 0 && buffer[i] != 0x1A && buffer[i] != '\uFEFF') {
                            buffer[offset + kept++] = buffer[i];
                        }
                    }
                }
                return kept;
            }
        };
    }

    private static Charset charset(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        } else if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return UTF_16;
        } else if (bytes.length > 3 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[2] == 0) != (bytes[3] == 0)) {
            return bytes[0] == 0 ? UTF_16BE : UTF_16LE;
        }
        // A code page's accents almost never make valid UTF-8, so a stray byte among valid ones is damage, not a code
        // page.
        String asUtf8 = new String(bytes, UTF_8).replaceFirst("\uFFFD$", "");
        long broken = asUtf8.chars().filter(each -> each == '\uFFFD').count();
        boolean utf8 = 2 * broken <= asUtf8.chars().filter(each -> each > 0x7F).count();
        // Which code page it really is cannot change a number, only an accent.
        return utf8 ? UTF_8 : Charset.forName("windows-1252");
    }
}
