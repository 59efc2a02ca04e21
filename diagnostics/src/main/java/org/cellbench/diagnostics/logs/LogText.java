package org.cellbench.diagnostics.logs;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.stream.IntStream;

/** Decodes a text file in whichever usual encoding it was saved. */
final class LogText {
    private LogText() {}

    static String decode(byte[] bytes) throws UnreadableLogException {
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF) || startsWith(bytes, 0x1F, 0x8B)) {
            throw new UnreadableLogException("this is a workbook or an archive, not text; save the log as CSV");
        }
        // NUL pads the end of a file whose logger lost power; Ctrl-Z ends a DOS one.
        return new String(bytes, charset(bytes)).replaceAll("[\\x{FEFF}\\x00\\x1A]", "");
    }

    private static Charset charset(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        } else if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return UTF_16;
        } else if (bytes.length > 1 && (bytes[0] == 0 || bytes[1] == 0)) {
            return bytes[0] == 0 ? UTF_16BE : UTF_16LE;
        }
        try {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
            return UTF_8;
        } catch (CharacterCodingException e) {
            // Which code page it really is cannot change a number, only an accent in the header.
            return Charset.forName("windows-1252");
        }
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }
}
