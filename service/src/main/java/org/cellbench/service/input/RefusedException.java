package org.cellbench.service.input;

import java.util.Map;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.messages.Formats;
import org.springframework.http.HttpStatus;

/** A request that cannot be met, with a message for the person who made it. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final HttpStatus status;
    private final transient Map<String, String> byField;

    RefusedException(HttpStatus status, String message, Map<String, String> byField) {
        super(message);
        this.status = status;
        this.byField = byField;
    }

    public static RefusedException notFound(String message) {
        return new RefusedException(HttpStatus.NOT_FOUND, message, Map.of());
    }

    public static RefusedException conflict(String message) {
        return new RefusedException(HttpStatus.CONFLICT, message, Map.of());
    }

    public static RefusedException conflict(String field, String message) {
        return new RefusedException(HttpStatus.CONFLICT, message, Map.of(field, message));
    }

    public static RefusedException forbidden(String message) {
        return new RefusedException(HttpStatus.FORBIDDEN, message, Map.of());
    }

    public static RefusedException gone(String message) {
        return new RefusedException(HttpStatus.GONE, message, Map.of());
    }

    public static RefusedException tooMany(String message) {
        return new RefusedException(HttpStatus.TOO_MANY_REQUESTS, message, Map.of());
    }

    public static RefusedException invalid(String field, String message) {
        return new RefusedException(HttpStatus.BAD_REQUEST, message, Map.of(field, message));
    }

    /** Refuses a file, giving the reader's cause as a sentence. */
    public static RefusedException unreadable(UnreadableFileException failure, String remedy) {
        return invalid("file", Formats.sentence(failure.phrase()).replaceFirst("\\.$", "") + remedy + ".");
    }

    public HttpStatus status() {
        return status;
    }

    public String explanation() {
        return String.valueOf(getMessage());
    }

    public Map<String, String> byField() {
        return byField;
    }
}
