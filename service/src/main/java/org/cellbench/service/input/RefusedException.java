package org.cellbench.service.input;

import java.util.Map;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;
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

    public static RefusedException notFound(String key, @Nullable Object... values) {
        return new RefusedException(HttpStatus.NOT_FOUND, Messages.of(key, values), Map.of());
    }

    public static RefusedException conflict(String key, @Nullable Object... values) {
        return new RefusedException(HttpStatus.CONFLICT, Messages.of(key, values), Map.of());
    }

    public static RefusedException forbidden(String key, @Nullable Object... values) {
        return new RefusedException(HttpStatus.FORBIDDEN, Messages.of(key, values), Map.of());
    }

    public static RefusedException gone(String key, @Nullable Object... values) {
        return new RefusedException(HttpStatus.GONE, Messages.of(key, values), Map.of());
    }

    public static RefusedException tooMany(String key, @Nullable Object... values) {
        return new RefusedException(HttpStatus.TOO_MANY_REQUESTS, Messages.of(key, values), Map.of());
    }

    public static RefusedException invalid(String field, String key, @Nullable Object... values) {
        return ofField(HttpStatus.BAD_REQUEST, field, Messages.of(key, values));
    }

    /** Refuses a file, giving the reader's cause as a sentence. */
    public static RefusedException unreadable(UnreadableFileException failure) {
        return ofField(
                HttpStatus.BAD_REQUEST,
                "file",
                Formats.sentence(failure.phrase()).replaceFirst("\\.$", "") + ".");
    }

    /** Takes a finished text, where the other factories take a message's key and values. */
    public static RefusedException ofField(HttpStatus status, String field, String text) {
        return new RefusedException(status, text, Map.of(field, text));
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
