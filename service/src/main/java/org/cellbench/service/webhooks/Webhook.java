package org.cellbench.service.webhooks;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneId;
import org.cellbench.protocol.WireName;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * A receiver of events. It never holds the secret.
 *
 * @param site null for all sites
 * @param lastEventId the events after this one are still to be sent
 * @param failures how often the next event has failed
 */
public record Webhook(
        long id,
        String name,
        String url,
        @Nullable String site,
        @JsonIgnore @Nullable Long siteId,
        @JsonIgnore @Nullable String siteName,
        WebhookState state,
        long lastEventId,
        int failures,
        @Nullable Instant retryAt) {
    public enum WebhookState implements WireName {
        ACTIVE,
        PAUSED,
        /** The receiver answered 410. */
        GONE,
        /** The log has dropped events that were still to be sent. */
        BEHIND
    }

    @JsonIgnore
    public boolean isSending() {
        return state == WebhookState.ACTIVE;
    }

    boolean needsAttention() {
        return isSending() ? failures > 0 : state != WebhookState.PAUSED;
    }

    public String path() {
        return "/setup/webhooks/" + id;
    }

    /** The rest of the URL may hold a token of the receiver's. */
    String host() {
        return URI.create(url).getHost();
    }

    AuditTarget auditTarget() {
        return new AuditTarget(AuditTarget.Thing.WEBHOOK, name, siteId);
    }

    public Cell status(ZoneId zone) {
        if (isSending() && failures > 0) {
            return Cell.badge("warn", Messages.of("webhook.retrying"))
                    .noted(
                            retryAt == null
                                    ? null
                                    : Messages.of("webhook.retrying.hint", failures, Formats.dateTime(retryAt, zone)));
        }
        return Cell.coded("webhookState", "webhookStateTone", state)
                .noted(Messages.find("webhookStateHint." + state).orElse(null));
    }
}
