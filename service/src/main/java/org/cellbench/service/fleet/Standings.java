package org.cellbench.service.fleet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.service.banks.Readings;
import org.cellbench.service.banks.Reviews;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.runs.Measurements;
import org.cellbench.service.runs.RunSearch;
import org.cellbench.service.support.LockWaits;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.namedparam.SqlParameterSourceUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Keeps the table {@code standing} in step, with its tallies, points and words. Triggers note each battery whose standing
 * may have changed, so no writer can forget to, and ingest waits for none of this. Whoever reads them catches up first.
 */
@Service
public class Standings {
    private static final Logger LOG = LoggerFactory.getLogger(Standings.class);
    private static final int AT_ONCE = 500;
    private static final Duration READER_PATIENCE = Duration.ofSeconds(2);

    private final JdbcClient jdbc;
    private final NamedParameterJdbcTemplate batches;
    private final TransactionTemplate transaction;
    private final Batteries batteries;
    private final Measurements measurements;
    private final Readings readings;
    private final Reviews reviews;
    private final Trends trends;
    private final FleetPoints points;
    private final RunSearch search;

    Standings(
            JdbcClient jdbc,
            NamedParameterJdbcTemplate batches,
            TransactionTemplate transaction,
            Batteries batteries,
            Measurements measurements,
            Readings readings,
            Reviews reviews,
            Trends trends,
            FleetPoints points,
            RunSearch search) {
        this.jdbc = jdbc;
        this.batches = batches;
        this.transaction = transaction;
        this.batteries = batteries;
        this.measurements = measurements;
        this.readings = readings;
        this.reviews = reviews;
        this.trends = trends;
        this.points = points;
        this.search = search;
    }

    /** After a change to the whole fleet it gives up soon, and leaves the rest to the sweep. Returns whether it is done. */
    public boolean catchUp() {
        long deadline = System.nanoTime() + READER_PATIENCE.toNanos();
        while (isBehind()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            try {
                Caller.SERVICE.run(() -> alone(this::renewSome));
            } catch (RuntimeException e) {
                if (LockWaits.gaveUp(e)) {
                    return false;
                }
                throw e;
            }
        }
        return true;
    }

    @Scheduled(
            initialDelayString = "${cellbench.runs.sweep-period}",
            fixedDelayString = "${cellbench.runs.sweep-period}")
    void sweep() {
        try {
            while (!catchUp() && !Thread.currentThread().isInterrupted()) {
                LOG.debug("Still renewing the standings");
            }
        } catch (RuntimeException e) {
            LOG.warn("Could not renew the standings: {}", e.toString());
        }
    }

    private boolean isBehind() {
        return jdbc.sql("SELECT EXISTS (SELECT FROM standing_due)")
                .query(Boolean.class)
                .single();
    }

    /** In a transaction, while no other on any replica renews anything. */
    void alone(Runnable work) {
        transaction.executeWithoutResult(status -> {
            // By the usual costs, a few hundred batteries would be found by reading every result.
            jdbc.sql("SELECT pg_advisory_xact_lock(hashtext('standing')), set_config('random_page_cost', '1.1', true)")
                    .query()
                    .listOfRows();
            work.run();
        });
    }

    private void renewSome() {
        // The notes go before anything is read, so a change that commits meanwhile leaves a new one.
        Set<Long> ids = new HashSet<>(jdbc.sql("""
                        DELETE FROM standing_due
                        WHERE battery_id IN (SELECT battery_id FROM standing_due ORDER BY id DESC LIMIT ?)
                        RETURNING battery_id""")
                .param(AT_ONCE)
                .query((row, number) -> row.getLong(1))
                .list());
        if (ids.isEmpty()) {
            return;
        }
        // A cell is judged against the others of its bank.
        Map<Long, CellState> cells = reviews.ofBanksWith(ids);
        ids.addAll(cells.keySet());
        List<Battery> due = batteries.withIds(List.copyOf(ids));
        Map<Long, List<Measurements.Measurement>> runs =
                measurements.of(ids).stream().collect(Collectors.groupingBy(Measurements.Measurement::batteryId));
        Map<Long, List<Readings.Stored>> metered =
                readings.of(due).stream().collect(Collectors.groupingBy(Readings.Stored::batteryId));
        Trends.Basis basis = trends.basis();
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (Battery battery : due) {
            List<Measurements.Measurement> history = Measurements.ofOneKind(runs.getOrDefault(battery.id(), List.of()));
            List<Trend> own = Trends.of(battery, history, metered.getOrDefault(battery.id(), List.of()), basis);
            rows.add(new Standing(battery, history, own, cells.get(battery.id()))
                    .row(basis.policy().retest()));
        }
        long[] idArray = ids.stream().mapToLong(id -> id).toArray();
        replace(idArray, rows);
        points.renew(idArray);
        search.renewWords(idArray);
    }

    private void replace(long[] ids, List<Map<String, @Nullable Object>> rows) {
        Set<String> columns = rows.get(0).keySet();
        tally(ids, -1);
        jdbc.sql("DELETE FROM standing WHERE battery_id = ANY (?)").param(ids).update();
        batches.batchUpdate(
                "INSERT INTO standing (" + String.join(", ", columns) + ") VALUES (:" + String.join(", :", columns)
                        + ")",
                SqlParameterSourceUtils.createBatch(rows));
        tally(ids, 1);
    }

    private void tally(long[] ids, int sign) {
        jdbc.sql("SELECT tally_standings(?, ?)").param(ids).param(sign).query().listOfRows();
    }
}
