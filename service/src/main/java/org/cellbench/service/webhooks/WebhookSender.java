package org.cellbench.service.webhooks;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.cellbench.service.eventlog.EventLog;
import org.cellbench.service.eventlog.LoggedEvent;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.webhooks.Webhook.WebhookState;
import org.cellbench.service.webhooks.WebhookLeases.Lease;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/** Sends a webhook's events one after another, and records how each went. It holds no database connection while it waits. */
@Component
class WebhookSender implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);
    private static final int TESTS_AT_ONCE = 4;
    private static final int EVENTS_PER_CLEANUP = 100;

    /** A test has the four fields that every event has, but it is not in the log and so has no id. */
    record TestMessage(
            @Nullable Long id,
            String type,
            Instant at,
            @Nullable String battery) {}

    private record Turn(Lease lease, LoggedEvent event) {}

    /** However many webhooks are busy, they leave the pool's other connections to the pages. */
    private final Semaphore connections = new Semaphore(2, true);

    private final Semaphore tests = new Semaphore(TESTS_AT_ONCE);
    private final Webhooks webhooks;
    private final WebhookLeases leases;
    private final Deliveries deliveries;
    private final EventLog log;
    private final TransactionTemplate transaction;
    private final Clock clock;
    private final RetrySchedule retries;
    private final WebhookClient client;

    WebhookSender(
            Webhooks webhooks,
            WebhookLeases leases,
            Deliveries deliveries,
            EventLog log,
            TransactionTemplate transaction,
            WebhookProperties settings,
            Clock clock) {
        this.webhooks = webhooks;
        this.leases = leases;
        this.deliveries = deliveries;
        this.log = log;
        this.transaction = transaction;
        this.clock = clock;
        this.retries = new RetrySchedule(settings.firstRetry());
        this.client = new WebhookClient(settings.guard(), TIMEOUT, clock);
    }

    /** Sends until no event is left, one fails or {@code goOn} ends it. Returns at once if another sender has the webhook. */
    void sendWaiting(long id, BooleanSupplier goOn) {
        UUID holder = UUID.randomUUID();
        try (Caller.Scope unused = Caller.ALL_SITES.enter()) {
            for (int count = 1; goOn.getAsBoolean() && sendNext(id, holder); count++) {
                if (count % EVENTS_PER_CLEANUP == 0) {
                    write(() -> deliveries.removeOld(id));
                }
            }
        } finally {
            write(() -> {
                leases.release(id, holder);
                deliveries.removeOld(id);
            });
        }
    }

    private boolean sendNext(long id, UUID holder) {
        Turn turn = inTransaction(() -> leases.take(id, holder).flatMap(this::nextTurn))
                .orElse(null);
        // After a stall, the lease could run out before the request has ended.
        if (turn == null || clock.instant().plus(TIMEOUT).isAfter(turn.lease().leasedUntil())) {
            return false;
        }
        Lease lease = turn.lease();
        Attempt attempt = client.post(
                lease.url(),
                lease.secret(),
                "event_" + turn.event().id(),
                JsonMapper.shared().writeValueAsBytes(turn.event()));
        write(() -> store(lease, turn.event(), attempt));
        return attempt.succeeded();
    }

    private Optional<Turn> nextTurn(Lease lease) {
        List<LoggedEvent> next = log.after(lease.lastEventId(), lease.siteId(), 1);
        if (log.hasLostAfter(lease.lastEventId(), lease.siteId())) {
            leases.stop(lease, WebhookState.BEHIND);
            return Optional.empty();
        }
        return next.stream().findFirst().map(event -> new Turn(lease, event));
    }

    private void store(Lease lease, LoggedEvent event, Attempt attempt) {
        int tries = lease.failures() + 1;
        if (attempt.succeeded()) {
            leases.markDelivered(lease, event.id());
        } else {
            Duration pause = retries.pauseAfter(
                    tries, attempt.askedPause(), ThreadLocalRandom.current().nextDouble());
            leases.markFailed(lease, clock.instant().plus(pause));
        }
        if (attempt.saysGone()) {
            leases.stop(lease, WebhookState.GONE);
        }
        deliveries.add(lease.id(), Delivery.of(event, tries, attempt));
    }

    /** Sends a test now, even to a webhook that is paused. It is not tried again, and changes nothing but the list of deliveries. */
    Delivery sendTest(long id) {
        Webhook webhook = webhooks.require(id);
        String secret = webhooks.secretOf(webhook);
        if (!tests.tryAcquire()) {
            throw RefusedException.tooMany("error.busy");
        }
        try {
            byte[] message = JsonMapper.shared()
                    .writeValueAsBytes(new TestMessage(null, Delivery.TEST_TYPE, clock.instant(), null));
            Delivery delivery =
                    Delivery.ofTest(client.post(webhook.url(), secret, "test_" + UUID.randomUUID(), message));
            write(() -> {
                deliveries.add(id, delivery);
                deliveries.removeOld(id);
            });
            return delivery;
        } finally {
            tests.release();
        }
    }

    private void write(Runnable work) {
        inTransaction(() -> {
            work.run();
            return true;
        });
    }

    private <T> T inTransaction(Supplier<T> work) {
        connections.acquireUninterruptibly();
        try {
            return transaction.execute(status -> work.get());
        } finally {
            connections.release();
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
