package org.cellbench.protocol;

/** A message breaks the protocol. The text says how, in words fit for an administrator. */
public final class UnusableMessageException extends Exception {
    private static final long serialVersionUID = 1L;

    public UnusableMessageException(String reason) {
        super(reason);
    }
}
