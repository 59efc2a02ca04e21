package org.cellbench.benchmark.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.json.JsonMapper;

/** Fills the database with a simulated fleet by SQL. The running service computes everything that is derived from it. */
final class SimulatedFleet {
    /** This site is of medium size, and it has the first battery. */
    static final String SITE = "depot-10";

    static final String TESTER = "sim-10";

    private static final int SITES = 50;
    private static final int MAX_TESTERS = 2_000;
    private static final Duration MAX_STALL = Duration.ofMinutes(2);
    private static final double LEAST_ORDER_CORRELATION = 0.7;
    private static final long POLL_INTERVAL_MS = 250;

    private record Index(String removal, String definition) {}

    private final JdbcClient jdbc;
    private final int testers;
    private int batteries;

    /** {@code jdbc} must be a single connection of a superuser. The number of testers is the same at every size of the fleet. */
    SimulatedFleet(JdbcClient jdbc, int finalBatteries) throws IOException {
        this.jdbc = jdbc;
        testers = SITES * Math.max(1, Math.min(MAX_TESTERS, finalBatteries / 50) / SITES);
        // The replica role skips triggers and foreign key checks.
        execute("SET session_replication_role = replica; SET work_mem = '128MB'; SET maintenance_work_mem = '256MB';"
                + " SET temp_buffers = '256MB'");
        script("sites.sql").update();
    }

    static String tag(int number) {
        return String.format(Locale.ROOT, "B-%07d", number);
    }

    int testers() {
        return testers;
    }

    long count(String table) {
        return jdbc.sql("SELECT count(*) FROM " + table).query(Long.class).single();
    }

    /** Returns once the service has caught up, with the tables as autovacuum would leave them. */
    void growTo(int total) throws IOException, InterruptedException {
        List<Index> indexes = jdbc.sql("""
                SELECT coalesce('ALTER TABLE run DROP CONSTRAINT ' || c.conname, 'DROP INDEX ' || indexrelid::regclass) AS removal,
                       coalesce('ALTER TABLE run ADD CONSTRAINT ' || c.conname || ' ' || pg_get_constraintdef(c.oid),
                                pg_get_indexdef(indexrelid)) AS definition
                FROM pg_index LEFT JOIN pg_constraint c ON c.conindid = indexrelid AND c.contype = 'u'
                WHERE indrelid = 'run'::regclass AND NOT indisprimary""").query(Index.class).list();
        // Building an index is much faster than filling it row by row. One transaction keeps the service from seeing it
        // missing.
        execute("BEGIN");
        indexes.forEach(index -> execute(index.removal()));
        script("batteries.sql")
                .param("first", batteries + 1)
                .param("last", total)
                .param("thresholds", JsonMapper.shared().writeValueAsString(Thresholds.DEFAULT))
                .update();
        indexes.forEach(index -> execute(index.definition()));
        execute("ANALYZE; COMMIT");
        batteries = total;
        requireOrderOfTime();
        execute("VACUUM run, result");
        settle();
    }

    /** Rows that lay in any other order would make some routes faster than they really are, and others slower. */
    private void requireOrderOfTime() throws IOException {
        double correlation = jdbc.sql("SELECT min(correlation) FROM pg_stats"
                        + " WHERE (tablename, attname) IN (('run', 'id'), ('result', 'run_id'))")
                .query(Double.class)
                .single();
        if (correlation < LEAST_ORDER_CORRELATION) {
            throw new IOException("the simulated runs are not stored in the order of time");
        }
    }

    void settle() throws IOException, InterruptedException {
        awaitStandings();
        execute("VACUUM ANALYZE");
        execute("CHECKPOINT");
    }

    void awaitStandings() throws IOException, InterruptedException {
        long fewest = Long.MAX_VALUE;
        long movedAt = System.nanoTime();
        while (fewest > 0) {
            Thread.sleep(POLL_INTERVAL_MS);
            long due = count("standing_due");
            if (due < fewest) {
                fewest = due;
                movedAt = System.nanoTime();
            } else if (System.nanoTime() - movedAt > MAX_STALL.toNanos()) {
                throw new IOException("the service has stopped with " + due + " standings still to work out");
            }
        }
    }

    private JdbcClient.StatementSpec script(String name) throws IOException {
        return jdbc.sql(new ClassPathResource(name, SimulatedFleet.class).getContentAsString(UTF_8))
                .param("testers", testers);
    }

    private void execute(String sql) {
        jdbc.sql(sql).update();
    }
}
