package org.cellbench.service.alerts;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.standings.Standings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Looks for what is amiss. Replicas take turns, so alerts are numbered in the order in which they are committed. */
@Component
public class AlertDetector {
    private static final Logger LOG = LoggerFactory.getLogger(AlertDetector.class);

    private static final String CLEAR =
            "UPDATE alert a SET cleared_at = now() WHERE kind = :kind AND cleared_at IS NULL AND (%s)";

    private static final String REOPEN = """
            UPDATE alert SET cleared_at = NULL WHERE cleared_at > now() - interval '1 hour' AND id IN (
                SELECT max(a.id) FROM alert a JOIN (%s) AS found (subject) USING (subject) WHERE a.kind = :kind GROUP BY subject)""";

    private static final String RAISE = """
            INSERT INTO alert (subject, site_id, battery_id, tester_id, channel, edge_id, cause, simulated, kind, raised_at)
            SELECT found.*, :kind, now() FROM (%s) AS found (subject)
            WHERE NOT EXISTS (SELECT FROM alert a WHERE a.kind = :kind AND a.subject = found.subject AND a.cleared_at IS NULL)""";

    /** A battery stays condemned when one of two causes goes, and its alert then gives the other. */
    private static final String RENEW_CAUSE = """
            UPDATE alert a SET cause = f.cause FROM standing f
            WHERE a.kind = 'REPLACE' AND a.cleared_at IS NULL AND f.battery_id = a.battery_id
            AND f.task = 'REPLACE' AND f.cause NOT IN ('BAD_CELL', a.cause)""";

    private final JdbcClient jdbc;
    private final TransactionTemplate transaction;
    private final Standings standings;
    private final Rules rules;
    private final Clock clock;
    private final Instant upSince;
    private final Duration edgeSilence;
    private final Duration edgeBacklog;

    AlertDetector(
            JdbcClient jdbc,
            TransactionTemplate transaction,
            Standings standings,
            Rules rules,
            Clock clock,
            @Value("${cellbench.alerts.edge-silence}") Duration edgeSilence,
            @Value("${cellbench.alerts.edge-backlog}") Duration edgeBacklog) {
        this.jdbc = jdbc;
        this.transaction = transaction;
        this.standings = standings;
        this.rules = rules;
        this.clock = clock;
        this.upSince = clock.instant();
        this.edgeSilence = edgeSilence;
        this.edgeBacklog = edgeBacklog;
    }

    @Scheduled(
            initialDelayString = "${cellbench.alerts.sweep-period}",
            fixedDelayString = "${cellbench.alerts.sweep-period}")
    void sweep() {
        try {
            look();
        } catch (RuntimeException e) {
            LOG.warn("Could not look for alerts: {}", e.toString());
        }
    }

    public void look() {
        standings.catchUp();
        Map<String, Object> limits = Map.of(
                "silentBefore", Timestamp.from(clock.instant().minus(edgeSilence)),
                "upSince", Timestamp.from(upSince),
                "backlogMs", edgeBacklog.toMillis(),
                "calibrationMonths", rules.policy().calibrationMonths());
        transaction.executeWithoutResult(status -> {
            jdbc.sql("SELECT pg_advisory_xact_lock(hashtext('alert'))").query().listOfRows();
            for (AlertCondition condition : AlertCondition.ALL) {
                jdbc.sql("SAVEPOINT kind").update();
                try {
                    lookFor(condition, limits);
                } catch (DataAccessException e) {
                    // One kind that fails leaves the others. If the database is away, this fails too.
                    jdbc.sql("ROLLBACK TO kind").update();
                    LOG.warn("Could not look for alerts of the kind {}: {}", condition.kind(), e.toString());
                }
            }
            jdbc.sql(RENEW_CAUSE).update();
        });
    }

    private void lookFor(AlertCondition condition, Map<String, Object> limits) {
        Consumer<String> run = sql -> jdbc.sql(sql)
                .params(limits)
                .param("kind", condition.kind().name())
                .update();
        // Raised before any is cleared, or a fault that came again since the last look would be taken as old.
        if (condition.flaps()) {
            run.accept(REOPEN.formatted(condition.found()));
        }
        run.accept(RAISE.formatted(condition.found()));
        run.accept(CLEAR.formatted(condition.over()));
    }
}
