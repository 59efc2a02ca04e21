package org.cellbench.diagnostics.logs;

import java.util.List;
import org.cellbench.diagnostics.tables.UnreadableFileException;

/** A log that can be read once the user has settled something. */
public final class AmbiguousLogException extends UnreadableFileException {
    private static final long serialVersionUID = 1L;

    private final transient List<LogOptions.Setting> settings;

    AmbiguousLogException(String cause, LogOptions.Setting... settings) {
        super(cause);
        this.settings = List.of(settings);
    }

    /** Any one of them would do. */
    public List<LogOptions.Setting> settings() {
        return settings;
    }
}
