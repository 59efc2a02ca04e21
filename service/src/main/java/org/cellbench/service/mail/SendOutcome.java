package org.cellbench.service.mail;

import org.springframework.core.NestedExceptionUtils;

/** What became of a letter. {@code why} is one line, and empty if it was taken. */
record SendOutcome(Fate fate, String why) {
    static final SendOutcome TAKEN = new SendOutcome(Fate.TAKEN, "");

    private static final int WHY_CHARS = 300;

    enum Fate {
        TAKEN,
        /** For certain, so it can be sent again. */
        NOT_TAKEN,
        /** The server may have all of it, and has said neither yes nor no. */
        IN_DOUBT,
        /** It was called off before the server could take it. */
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
