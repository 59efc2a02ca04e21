package org.cellbench.service.mail;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import org.cellbench.service.messages.Language;
import org.cellbench.service.messages.Preferences;
import org.jspecify.annotations.Nullable;

/** {@code site} is null for all sites. {@code failure} says why the last mail failed, if it did. */
record Recipient(
        long id,
        String address,
        @Nullable String site,
        @JsonIgnore @Nullable String siteName,
        Language language,
        boolean fahrenheit,
        boolean alerts,
        boolean digest,
        @JsonIgnore long lastAlertId,
        Instant digestAt,
        @Nullable String failure,
        @Nullable Instant failedAt,
        int lettersInDoubt) {
    /** The last alert and the last digest that a recipient was sent. */
    record Position(long lastAlertId, Instant digestAt) {}

    Position position() {
        return new Position(lastAlertId, digestAt);
    }

    Preferences preferences() {
        return new Preferences(language, fahrenheit, Preferences.Theme.AUTO);
    }
}
