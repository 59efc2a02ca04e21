package org.cellbench.service.mail;

import org.springframework.core.NestedExceptionUtils;

/** What became of a mail. {@code why} is one line, and is empty if the server accepted the mail. */
record SendOutcome(Fate fate, String why) {
    static final SendOutcome TAKEN = new SendOutcome(Fate.TAKEN, "");

    private static final int WHY_CHARS = 300;

    enum Fate {
        TAKEN,
        /** The server certainly does not have the mail, so it can be sent again. */
        NOT_TAKEN,
        /** The server may have the whole mail, and has neither accepted nor refused it. */
        IN_DOUBT,
        /** The mail was cancelled before the server could accept it. */
        WITHDRAWN
    }

    static SendOutcome failed(Fate fate, Exception failure) {
        String why = NestedExceptionUtils.getMostSpecificCause(failure)
                .toString()
                .replaceAll("\\p{Cc}+", " ")
                .replaceFirst("^[\\w.]+\\.(?=\\w+:)", "")
                .strip();
        return new SendOutcome(fate, why.substring(0, Math.min(why.length(), WHY_CHARS)));
    }
}
