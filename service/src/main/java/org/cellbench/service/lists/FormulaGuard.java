package org.cellbench.service.lists;

import java.util.regex.Pattern;

/** Keeps a spreadsheet from running a CSV cell as a formula, in a way that an import can undo. */
public final class FormulaGuard {
    /** Leading apostrophes are guarded too, so that an import can tell them from the guard. */
    private static final Pattern RISKY = Pattern.compile("'*[\\s\\p{Z}]*[=+\\-@\\t\\r＝＋－＠]");

    private FormulaGuard() {}

    static String added(String text) {
        return RISKY.matcher(text).lookingAt() ? "'" + text : text;
    }

    public static String removed(String text) {
        return text.startsWith("'") && RISKY.matcher(text).lookingAt() ? text.substring(1) : text;
    }
}
