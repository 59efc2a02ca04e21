package org.cellbench.service.webhooks;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import org.cellbench.service.eventlog.LoggedEvent;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * One try at sending an event to a webhook.
 *
 * @param eventId null for a test
 * @param attempt counts the tries of this event from 1
 * @param status the receiver's HTTP status; null if it gave none
 */
record Delivery(
        Instant sentAt,
        @Nullable Long eventId,
        String type,
        @Nullable String battery,
        int attempt,
        Attempt.DeliveryOutcome outcome,
        @Nullable Integer status,
        long durationMs) {
    static final String TEST_TYPE = "test.sent";

    static Delivery of(LoggedEvent event, int attempt, Attempt end) {
        return new Delivery(
                end.sentAt(),
                event.id(),
                event.type().wireName(),
                event.battery(),
                attempt,
                end.outcome(),
                end.status(),
                end.durationMs());
    }

    static Delivery ofTest(Attempt end) {
        return new Delivery(end.sentAt(), null, TEST_TYPE, null, 1, end.outcome(), end.status(), end.durationMs());
    }

    @JsonProperty
    String text() {
        return Messages.of("deliveryText." + outcome, String.valueOf(status));
    }
}
