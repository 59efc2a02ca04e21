package org.cellbench.diagnostics.tables;

import java.io.IOException;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** A file cannot be read without guessing. The text names the cause. */
public class UnreadableFileException extends IOException {
    private static final long serialVersionUID = 1L;
    private static final int QUOTED_CHARS = 300;

    private final Phrase phrase;

    public UnreadableFileException(String cause) {
        super(cause);
        this.phrase = Phrase.verbatim(String.valueOf(cause));
    }

    public UnreadableFileException(Phrase cause) {
        super(cause.english());
        this.phrase = cause;
    }

    public UnreadableFileException(PhraseCode code, Object... arguments) {
        this(Phrase.of(code, arguments));
    }

    /** The cause, of which {@link #getMessage} is the English. */
    public Phrase phrase() {
        return phrase;
    }

    /** File content made safe for a terminal and short enough for a message. */
    public static String quoted(String text) {
        String cut = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
        return '"' + cut.replaceAll("\\p{C}", " ") + '"';
    }
}
