package org.cellbench.service.mail;

import org.springframework.core.NestedExceptionUtils;

/** What became of a mail. {@code why} is one line, and is empty if the server accepted the mail. */
record SendOutcome(Status status, String why) {
    static final SendOutcome ACCEPTED = new SendOutcome(Status.ACCEPTED, "");

    private static final int WHY_CHARS = 300;

    enum Status {
        ACCEPTED,
        /** The server certainly does not have the mail, so it can be sent again. */
        NOT_ACCEPTED,
        /** The server may have the whole mail, and has neither accepted nor refused it. */
        IN_DOUBT,
        /** The mail was cancelled before the server could accept it. */
        CANCELLED
    }

    static SendOutcome failed(Status status, Exception failure) {
        String why = NestedExceptionUtils.getMostSpecificCause(failure)
                .toString()
                .replaceAll("\\p{Cc}+", " ")
                .replaceFirst("^[\\w.]+\\.(?=\\w+:)", "")
                .strip();
        return new SendOutcome(status, why.substring(0, Math.min(why.length(), WHY_CHARS)));
    }
}
