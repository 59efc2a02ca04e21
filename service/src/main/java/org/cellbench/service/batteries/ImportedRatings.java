package org.cellbench.service.batteries;

import java.time.Duration;
import java.util.List;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.web.DatabaseOutageFilter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Announces an import's new ratings after its commit, a battery at a time. Listeners lock the battery's runs, and inside
 * the import they would keep ingest waiting for those until its end.
 */
@Component
class ImportedRatings {
    private static final Logger LOG = LoggerFactory.getLogger(ImportedRatings.class);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final JdbcClient jdbc;
    private final BatteryRepository repository;
    private final TransactionTemplate transaction;
    private final ApplicationEventPublisher events;

    ImportedRatings(
            JdbcClient jdbc,
            BatteryRepository repository,
            TransactionTemplate transaction,
            ApplicationEventPublisher events) {
        this.jdbc = jdbc;
        this.repository = repository;
        this.transaction = transaction;
        this.events = events;
    }

    /** In the import's transaction, so that a crash after it loses none. */
    void note(List<Long> batteryIds) {
        jdbc.sql("INSERT INTO imported_rating (battery_id) SELECT unnest(?::bigint[])")
                .param(batteryIds.toArray(Long[]::new))
                .update();
    }

    /** What it has no time for is left to the next sweep. */
    @Scheduled(
            initialDelayString = "${cellbench.runs.sweep-period}",
            fixedDelayString = "${cellbench.runs.sweep-period}")
    void announce() {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            for (long id : ofBatteriesWithRuns()) {
                if (System.nanoTime() - deadline > 0) {
                    return;
                }
                Caller.SERVICE.run(() -> announceOrDrop(id));
            }
        } catch (RuntimeException e) {
            LOG.warn("Could not announce imported ratings: {}", e.toString());
        }
    }

    /** The others need nothing. */
    private List<Long> ofBatteriesWithRuns() {
        jdbc.sql("""
                DELETE FROM imported_rating i USING battery b WHERE b.id = i.battery_id
                AND NOT EXISTS (SELECT FROM run WHERE battery_id = b.id OFFSET 0)
                AND NOT EXISTS (SELECT FROM run WHERE battery_id IS NULL AND tag_key = b.tag_key OFFSET 0)""").update();
        return jdbc.sql("SELECT id FROM imported_rating ORDER BY id")
                .query((row, number) -> row.getLong(1))
                .list();
    }

    /** A failure that no retry would mend must not hold up the batteries behind it. */
    private void announceOrDrop(long id) {
        try {
            transaction.executeWithoutResult(status -> take(id).stream()
                    .flatMap(batteryId -> repository.findById(batteryId).stream())
                    .map(BatteryDescribed::new)
                    .forEach(events::publishEvent));
        } catch (RuntimeException e) {
            if (DatabaseOutageFilter.explains(e)) {
                throw e;
            }
            LOG.warn("Could not announce the imported rating of battery {}", take(id), e);
        }
    }

    /** Its battery; none if another has taken it meanwhile. */
    private List<Long> take(long id) {
        return jdbc.sql("DELETE FROM imported_rating WHERE id = ? RETURNING battery_id")
                .param(id)
                .query((row, number) -> row.getLong(1))
                .list();
    }
}
