package org.cellbench.service.audit;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.protocol.WireName;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Bounds the audit trail, and counts what it leaves out. Only age removes an entry, so nobody can push one out. */
@Component
public class AuditLimits {
    private static final int FAILURES_A_DAY = 20;
    private static final int REMOVED_AT_ONCE = 10_000;

    private enum Gap implements WireName {
        EXPIRED,
        FAILED_SIGN_IN
    }

    /** {@code days} is 0 if entries are kept for ever. The last two count the entries that the trail lacks. */
    public record Summary(int days, int failuresADay, long expired, long unlistedFailures) {}

    private final JdbcClient jdbc;
    private final AuditLog log;
    private final TransactionTemplate transaction;
    private final Clock clock;
    private final int days;
    private final Map<Gap, Counter> counters;

    AuditLimits(
            JdbcClient jdbc,
            AuditLog log,
            TransactionTemplate transaction,
            Clock clock,
            AuditProperties settings,
            MeterRegistry meters) {
        this.jdbc = jdbc;
        this.log = log;
        this.transaction = transaction;
        this.clock = clock;
        days = settings.days();
        counters = Stream.of(Gap.values())
                .collect(Collectors.toMap(
                        gap -> gap, gap -> meters.counter("cellbench.audit.dropped", "reason", gap.wireName())));
        Gauge.builder(
                        "cellbench.audit.bytes",
                        () -> jdbc.sql("SELECT pg_total_relation_size('audit')")
                                .query(Long.class)
                                .single())
                .register(meters);
    }

    /** This is the only entry that a stranger can cause, so beyond a few a day for each user it is only counted. */
    public void recordFailedSignIn(AuditTarget user, String address) {
        long listed = jdbc.sql(
                        "SELECT count(*) FROM audit WHERE action = 'SIGN_IN_FAILED' AND actor = ? AND done_at > ?")
                .params(user.name(), daysAgo(1))
                .query(Long.class)
                .single();
        if (listed < FAILURES_A_DAY) {
            log.recordFor(user.name(), AuditAction.SIGN_IN_FAILED, user, address);
        } else {
            countGap(Gap.FAILED_SIGN_IN, 1);
        }
    }

    public Summary summary() {
        return new Summary(days, FAILURES_A_DAY, entriesIn(Gap.EXPIRED), entriesIn(Gap.FAILED_SIGN_IN));
    }

    @Scheduled(initialDelayString = "10m", fixedDelayString = "1h")
    void removeExpired() {
        boolean more = days > 0;
        while (more && !Thread.currentThread().isInterrupted()) {
            more = transaction.execute(status -> removeSome()) == REMOVED_AT_ONCE;
        }
    }

    private int removeSome() {
        int removed = jdbc.sql(
                        "DELETE FROM audit WHERE id IN (SELECT id FROM audit WHERE done_at < ? LIMIT ? FOR UPDATE SKIP LOCKED)")
                .params(daysAgo(days), REMOVED_AT_ONCE)
                .update();
        if (removed > 0) {
            countGap(Gap.EXPIRED, removed);
        }
        return removed;
    }

    private Timestamp daysAgo(int number) {
        return Timestamp.from(clock.instant().minus(Duration.ofDays(number)));
    }

    private void countGap(Gap gap, int entries) {
        jdbc.sql(
                        "INSERT INTO audit_gap AS g VALUES (?, ?) ON CONFLICT (reason) DO UPDATE SET entries = g.entries + excluded.entries")
                .params(gap.name(), entries)
                .update();
        requireNonNull(counters.get(gap)).increment(entries);
    }

    private long entriesIn(Gap gap) {
        return jdbc.sql("SELECT coalesce(sum(entries), 0) FROM audit_gap WHERE reason = ?")
                .param(gap.name())
                .query(Long.class)
                .single();
    }
}
