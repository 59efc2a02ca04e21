package org.cellbench.service.mail;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.function.Supplier;
import org.cellbench.service.alerts.Alert;
import org.cellbench.service.alerts.Alerts;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.words.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.mail.MailException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Sends what is due to each recipient, under its lock, and notes that in the same transaction. So a mail that fails is
 * tried again, and no two replicas send the same one.
 */
@Component
class Post {
    private static final Logger LOG = LoggerFactory.getLogger(Post.class);
    private static final LocalTime DIGEST_TIME = LocalTime.of(7, 0);
    private static final int FAILURE_CHARS = 300;

    private final Recipients recipients;
    private final Letters letters;
    private final MailServer server;
    private final Alerts alerts;
    private final Sites sites;
    private final TransactionTemplate transaction;
    private final TransactionTemplate outside;
    private final Clock clock;
    private final Duration retryAfter;

    Post(
            Recipients recipients,
            Letters letters,
            MailServer server,
            Alerts alerts,
            Sites sites,
            PlatformTransactionManager transactions,
            Clock clock,
            @Value("${cellbench.mail.retry-after}") Duration retryAfter) {
        this.recipients = recipients;
        this.letters = letters;
        this.server = server;
        this.alerts = alerts;
        this.sites = sites;
        this.transaction = new TransactionTemplate(transactions);
        this.outside = new TransactionTemplate(transactions);
        this.clock = clock;
        this.retryAfter = retryAfter;
        outside.setPropagationBehaviorName("PROPAGATION_NOT_SUPPORTED");
    }

    @Scheduled(
            initialDelayString = "${cellbench.alerts.sweep-period}",
            fixedDelayString = "${cellbench.alerts.sweep-period}")
    void sweep() {
        try {
            for (Recipient each : server.isSet() ? recipients.all() : List.<Recipient>of()) {
                if (each.failedAt() == null || each.failedAt().plus(retryAfter).isBefore(clock.instant())) {
                    transaction.executeWithoutResult(
                            status -> recipients.lock(each.id()).ifPresent(this::sendAlerts));
                    transaction.executeWithoutResult(
                            status -> recipients.lock(each.id()).ifPresent(this::sendDigestIfDue));
                }
            }
        } catch (RuntimeException e) {
            LOG.warn("Could not look for mail to send: {}", e.toString());
        }
    }

    /** It also shows whether the mail server works. Monday's digest still comes. */
    void sendDigestNow(long id) {
        Recipient recipient = recipients.require(id);
        if (!server.isSet()) {
            throw RefusedException.conflict(Words.of("alerts.noMailServerIsSet"));
        } else if (!send(
                recipient, () -> letters.digest(recipient, now(recipient).toLocalDate()))) {
            throw RefusedException.conflict(
                    Words.of("alerts.lastMailDidNot", recipients.require(id).failure()));
        }
    }

    private void sendAlerts(Recipient recipient) {
        List<Alert> raised =
                recipient.alerts() ? alerts.raisedAfter(recipient.lastAlertId(), recipient.site()) : List.of();
        // While the mail server was away, some may have come and gone.
        List<Alert> news = raised.stream()
                .filter(alert -> alert.clearedAt() == null && alert.acknowledgedAt() == null)
                .toList();
        if (!raised.isEmpty() && (news.isEmpty() || send(recipient, () -> letters.about(news)))) {
            recipients.toldUpTo(recipient.id(), raised.get(raised.size() - 1).id());
        }
    }

    private void sendDigestIfDue(Recipient recipient) {
        ZonedDateTime now = now(recipient);
        if (recipient.digest()
                && recipient.digestAt().isBefore(lastDigestTime(now))
                && send(recipient, () -> letters.digest(recipient, now.toLocalDate()))) {
            recipients.hadDigest(recipient.id());
        }
    }

    /** The latest Monday morning that has come. */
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

    private boolean send(Recipient recipient, Supplier<Letters.Letter> writing) {
        // Writing it may renew the standings, whose lock must not be held while the mail server takes its time.
        Letters.Letter letter =
                requireNonNull(outside.execute(status -> recipient.preferences().applyTo(writing)));
        try {
            server.send(recipient.address(), letter);
            recipients.noteFailure(recipient.id(), null);
            return true;
        } catch (MailException e) {
            String why = NestedExceptionUtils.getMostSpecificCause(e)
                    .toString()
                    .replaceAll("\\p{Cc}+", " ")
                    .replaceFirst("^[\\w.]+\\.(?=\\w+:)", "");
            LOG.warn("A mail to recipient {} did not go: {}", recipient.id(), why);
            recipients.noteFailure(recipient.id(), why.substring(0, Math.min(why.length(), FAILURE_CHARS)));
            return false;
        }
    }
}
