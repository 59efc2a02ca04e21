package org.cellbench.service.mail;

import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cellbench.service.alerts.Alert;
import org.cellbench.service.alerts.Alerts;
import org.cellbench.service.alerts.AlertsRaised;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.events.DurableListener;
import org.cellbench.service.events.RateLimiter;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.mail.SendOutcome.Status;
import org.cellbench.service.roles.AllSites;
import org.cellbench.service.sites.Sites;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Sends what is due to each recipient, and never twice. A mail counts as sent from just before the mail server can
 * accept it, and is due again only if the server certainly did not.
 */
@Component
class MailDispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(MailDispatcher.class);
    private static final LocalTime DIGEST_TIME = LocalTime.of(7, 0);

    /** Alerts that follow each other closely go into one mail. */
    private final RateLimiter rateLimiter = new RateLimiter(Duration.ofSeconds(10));

    private final Recipients recipients;
    private final UnconfirmedMails unconfirmed;
    private final MailComposer composer;
    private final MailServer server;
    private final Alerts alerts;
    private final Sites sites;
    private final TransactionTemplate transaction;
    private final TransactionTemplate outside;
    private final Clock clock;
    private final Duration retryAfter;

    MailDispatcher(
            Recipients recipients,
            UnconfirmedMails unconfirmed,
            MailComposer composer,
            MailServer server,
            Alerts alerts,
            Sites sites,
            PlatformTransactionManager transactions,
            Clock clock,
            MailProperties settings) {
        this.recipients = recipients;
        this.unconfirmed = unconfirmed;
        this.composer = composer;
        this.server = server;
        this.alerts = alerts;
        this.sites = sites;
        this.transaction = new TransactionTemplate(transactions);
        this.outside = new TransactionTemplate(transactions);
        this.clock = clock;
        this.retryAfter = settings.retryAfter();
        outside.setPropagationBehaviorName("PROPAGATION_NOT_SUPPORTED");
    }

    @DurableListener(id = "mail.alertsRaised")
    @AllSites
    void on(AlertsRaised event) {
        if (rateLimiter.tryAcquire()) {
            sweep();
        }
    }

    @Scheduled(
            initialDelayString = "${cellbench.alerts.sweep-period}",
            fixedDelayString = "${cellbench.alerts.sweep-period}")
    @AllSites
    void sweep() {
        for (Recipient each : server.isSet() ? recipients.all() : List.<Recipient>of()) {
            withLock(each.id(), this::sendAlerts);
            withLock(each.id(), this::sendDigestIfDue);
        }
    }

    /**
     * The lock keeps replicas from sending the same mail. If the lock is lost, {@link UnconfirmedMails} still lets only
     * one finish. The work runs outside the lock's transaction, so that each step commits by itself.
     */
    private void withLock(long id, Consumer<Recipient> work) {
        try {
            transaction.executeWithoutResult(locking -> {
                if (recipients.tryLock(id)) {
                    outside.executeWithoutResult(status ->
                            recipients.find(id).filter(this::mayBeTried).ifPresent(work));
                }
            });
        } catch (RuntimeException e) {
            if (DatabaseErrors.isOutage(e)) {
                throw e;
            }
            // The other recipients still get their mail.
            LOG.warn("Could not write a mail to recipient {}", id, e);
            recipients.recordFailure(id, e.toString());
        }
    }

    private boolean mayBeTried(Recipient recipient) {
        return recipient.failedAt() == null
                || recipient.failedAt().plus(retryAfter).isBefore(clock.instant());
    }

    /** Sends a digest now, which also tests the mail server. Monday's digest is still sent. */
    void sendDigestNow(long id) {
        Recipient recipient = recipients.require(id);
        if (!server.isSet()) {
            throw RefusedException.conflict("mail.error.noServer");
        }
        MailComposer.MailText text = recipient
                .preferences()
                .applyTo(() -> composer.digest(recipient, now(recipient).toLocalDate()));
        // This mail is never retried, since the user who asked for it is told the outcome.
        SendOutcome outcome = server.send(recipient.address(), text, () -> true);
        recordOutcome(recipient, outcome);
        if (outcome.status() == Status.IN_DOUBT) {
            throw RefusedException.conflict("digest.error.unconfirmed", outcome.why());
        } else if (outcome.status() != Status.ACCEPTED) {
            throw RefusedException.conflict("mail.error.sendFailed", outcome.why());
        }
    }

    private void sendAlerts(Recipient recipient) {
        List<Alert> raised =
                recipient.alerts() ? alerts.raisedAfter(recipient.lastAlertId(), recipient.site()) : List.of();
        if (raised.isEmpty()) {
            return;
        }
        var after = new Recipient.Position(raised.get(raised.size() - 1).id(), recipient.digestAt());
        // Some alerts may have been cleared while the mail server was down.
        List<Alert> open = raised.stream()
                .filter(alert -> alert.clearedAt() == null && alert.acknowledgedAt() == null)
                .toList();
        if (open.isEmpty()) {
            recipients.move(recipient.id(), recipient.position(), after);
        } else {
            send(recipient, () -> composer.about(open), after);
        }
    }

    private void sendDigestIfDue(Recipient recipient) {
        ZonedDateTime now = now(recipient);
        if (recipient.digest() && recipient.digestAt().isBefore(lastDigestTime(now))) {
            // The digest is dated by the clock that found it due. By a slower clock it would still be due.
            send(
                    recipient,
                    () -> composer.digest(recipient, now.toLocalDate()),
                    new Recipient.Position(recipient.lastAlertId(), now.toInstant()));
        }
    }

    /** Returns the most recent Monday morning. */
    static Instant lastDigestTime(ZonedDateTime now) {
        ZonedDateTime monday =
                now.with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY)).with(DIGEST_TIME);
        return (monday.isAfter(now) ? monday.minusWeeks(1) : monday).toInstant();
    }

    private ZonedDateTime now(Recipient recipient) {
        return clock.instant()
                .atZone(
                        recipient.site() == null
                                ? sites.homeZone()
                                : sites.named(recipient.site()).zone());
    }

    private void send(Recipient recipient, Supplier<MailComposer.MailText> writing, Recipient.Position after) {
        var mail = new UnconfirmedMails.PendingMail(
                UUID.randomUUID(), recipient, recipient.preferences().applyTo(writing), after);
        SendOutcome outcome = server.send(recipient.address(), mail.text(), () -> unconfirmed.begin(mail));
        if (outcome.status() == Status.ACCEPTED) {
            unconfirmed.forget(mail);
        } else if (outcome.status() == Status.NOT_ACCEPTED) {
            unconfirmed.makeDueAgain(mail);
        }
        recordOutcome(recipient, outcome);
    }

    private void recordOutcome(Recipient recipient, SendOutcome outcome) {
        switch (outcome.status()) {
            case ACCEPTED -> recipients.recordFailure(recipient.id(), null);
            case NOT_ACCEPTED -> {
                LOG.warn("A mail to recipient {} did not go: {}", recipient.id(), outcome.why());
                recipients.recordFailure(recipient.id(), outcome.why());
            }
            case IN_DOUBT -> {
                LOG.warn("A mail to recipient {} is in doubt: {}", recipient.id(), outcome.why());
                recipients.recordFailure(recipient.id(), null);
            }
            case CANCELLED -> LOG.debug("A mail to recipient {} was no longer due", recipient.id());
        }
    }
}
