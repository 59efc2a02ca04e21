package org.cellbench.diagnostics.logs;

/** A log cannot be read without guessing. The text names the cause and, where there is one, the way out. */
public final class UnreadableLogException extends Exception {
    private static final long serialVersionUID = 1L;

    UnreadableLogException(String cause) {
        super(cause);
    }
}
