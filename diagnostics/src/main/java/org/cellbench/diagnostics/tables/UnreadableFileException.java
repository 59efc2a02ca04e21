package org.cellbench.diagnostics.tables;

import java.io.IOException;

/** A file cannot be read without guessing. The text names the cause. */
public class UnreadableFileException extends IOException {
    private static final long serialVersionUID = 1L;
    private static final int QUOTED_CHARS = 300;

    public UnreadableFileException(String cause) {
        super(cause);
    }

    /** File content made safe for a terminal and short enough for a message. */
    public static String quoted(String text) {
        String cut = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
        return '"' + cut.replaceAll("\\p{C}", " ") + '"';
    }
}
