package org.cellbench.service.webhooks;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.cellbench.protocol.WireName;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * How one request to a receiver ended.
 *
 * @param status null if there was no answer
 * @param askedPause what the answer's {@code Retry-After} asked for, or zero
 */
record Attempt(
        Instant sentAt, DeliveryOutcome outcome, @Nullable Integer status, Duration askedPause, long durationMs) {
    enum DeliveryOutcome implements WireName {
        DELIVERED,
        REFUSED,
        REDIRECTED,
        TIMED_OUT,
        UNREACHABLE,
        UNKNOWN_HOST,
        TLS_FAILED,
        BLOCKED
    }

    boolean succeeded() {
        return outcome == DeliveryOutcome.DELIVERED;
    }

    /** Tells whether the receiver wants no more events. */
    boolean saysGone() {
        return Objects.equals(status, HttpStatus.GONE.value());
    }
}
