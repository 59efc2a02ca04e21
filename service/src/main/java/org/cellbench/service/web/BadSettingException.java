package org.cellbench.service.web;

/** A setting with which the service cannot start. Its message is one line for whoever set it. */
public final class BadSettingException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadSettingException(String message) {
        super(message);
    }
}
