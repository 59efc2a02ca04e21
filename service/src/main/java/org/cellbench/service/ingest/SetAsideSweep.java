package org.cellbench.service.ingest;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.ingest.SetAsideTally.Held;
import org.cellbench.service.ingest.SetAsideTally.OfSite;
import org.cellbench.service.ingest.SetAsideTally.Sender;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Removes the set-aside messages that are too old, and finds the sites that are full, so that no batch has to add them up. */
@Component
class SetAsideSweep {
    /** Behind a broker, a faulty device can make up a name for each message. */
    private static final int SENDERS_OF_SITE = 20_000;

    private static final int REMOVED_AT_ONCE = 5_000;

    private record Place(long siteId, SetAsideKind kind) {}

    private final JdbcClient jdbc;
    private final SetAsideTally tally;
    private final TransactionTemplate transaction;
    private final Clock clock;
    private volatile List<OfSite> sites = List.of();
    private volatile Set<Place> fullSites = Set.of();
    private volatile Set<SetAsideKind> fullKinds = Set.of();

    SetAsideSweep(
            JdbcClient jdbc, SetAsideTally tally, TransactionTemplate transaction, Clock clock, MeterRegistry meters) {
        this.jdbc = jdbc;
        this.tally = tally;
        this.transaction = transaction;
        this.clock = clock;
        for (SetAsideKind kind : SetAsideKind.values()) {
            Gauge.builder("cellbench.set.aside.messages", () -> total(kind).messages())
                    .tag("kind", kind.wireName())
                    .register(meters);
            Gauge.builder("cellbench.set.aside.bytes", () -> total(kind).bytes())
                    .tag("kind", kind.wireName())
                    .register(meters);
        }
    }

    boolean isSiteFull(Sender sender) {
        return fullSites.contains(new Place(sender.siteId(), sender.kind()));
    }

    boolean isServiceFull(SetAsideKind kind) {
        return fullKinds.contains(kind);
    }

    @Sweep
    synchronized void measure() {
        sites = tally.bySite();
        fullSites = sites.stream()
                .filter(site -> site.senders() >= SENDERS_OF_SITE
                        || new Held(site.messages(), site.bytes()).fills(site.kind().ofSite))
                .map(site -> new Place(site.siteId(), site.kind()))
                .collect(Collectors.toSet());
        fullKinds = Stream.of(SetAsideKind.values())
                .filter(kind -> total(kind).fills(kind.ofAll))
                .collect(Collectors.toSet());
    }

    private Held total(SetAsideKind kind) {
        List<OfSite> ofKind = sites.stream().filter(site -> site.kind() == kind).toList();
        return new Held(
                ofKind.stream().mapToLong(OfSite::messages).sum(),
                ofKind.stream().mapToLong(OfSite::bytes).sum());
    }

    @Scheduled(initialDelayString = "10m", fixedDelayString = "1h")
    void removeExpired() {
        for (SetAsideKind kind : SetAsideKind.values()) {
            boolean more = true;
            while (more && !Thread.currentThread().isInterrupted()) {
                more = transaction.execute(status -> removeSome(kind)) == REMOVED_AT_ONCE;
            }
        }
        tally.forgetIdle(clock.instant().minus(SetAsideKind.WAITING.kept));
    }

    private int removeSome(SetAsideKind kind) {
        List<Sender> removed = jdbc.sql("""
                        DELETE FROM set_aside WHERE id IN (
                            SELECT id FROM set_aside WHERE kind = ? AND kept_at < ? LIMIT ? FOR UPDATE SKIP LOCKED)
                        RETURNING site_id, tester_id""")
                .params(kind.name(), Timestamp.from(clock.instant().minus(kind.kept)), REMOVED_AT_ONCE)
                .query((row, number) -> new Sender(row.getLong(1), row.getString(2), kind))
                .list();
        Map<Sender, Long> bySender =
                removed.stream().collect(Collectors.groupingBy(each -> each, Collectors.counting()));
        bySender.forEach((sender, messages) -> tally.countExpired(sender, messages.intValue()));
        return removed.size();
    }
}
