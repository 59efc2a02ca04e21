package org.cellbench.service.retention;

import java.sql.Types;
import java.util.Optional;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Removes old runs' samples, if an administrator has asked for that. Runs, results and analyses always stay. */
@Service
public class SampleRetention {
    private static final Logger LOG = LoggerFactory.getLogger(SampleRetention.class);
    private static final int FEWEST_DAYS = 30;
    private static final int MOST_DAYS = 36_500;
    private static final int RUNS_AT_ONCE = 500;

    /**
     * Age counts from a run's last message, so an old log that is imported today gets its full time. A run that may yet
     * get a verdict, or that stands for its model, keeps its samples.
     */
    private static final String EXPIRED = """
            FROM run r WHERE samples_removed_at IS NULL AND heard_at < now() - make_interval(days => :days)
            AND state <> 'OPEN' AND NOT analysis_due AND NOT reference_curve AND (battery_id IS NOT NULL OR voided)
            AND NOT EXISTS (SELECT FROM result x WHERE x.run_id = r.id AND x.verdict = 'NEEDS_RATING')""";

    /** {@code sampleDays} is null while samples are kept for good. */
    public record Policy(@Nullable Integer sampleDays) {}

    private final JdbcClient jdbc;
    private final AuditLog audit;

    SampleRetention(JdbcClient jdbc, AuditLog audit) {
        this.jdbc = jdbc;
        this.audit = audit;
    }

    public Policy inForce() {
        return new Policy(jdbc.sql("SELECT sample_days FROM retention")
                .query(Integer.class)
                .optional()
                .orElse(null));
    }

    public static Policy checked(@Nullable Double days) {
        InputCheck check = new InputCheck();
        Policy policy = new Policy(
                days == null
                        ? null
                        : check.wholeNumber(
                                "sampleDays", Messages.of("setup.numberOfDays"), days, FEWEST_DAYS, MOST_DAYS));
        check.refuseIfAny();
        return policy;
    }

    /** How many runs would lose their samples now. */
    public long wouldRemove(Policy policy) {
        return jdbc.sql("SELECT count(*) " + EXPIRED)
                .param("days", policy.sampleDays(), Types.INTEGER)
                .query(Long.class)
                .single();
    }

    @Transactional
    public void set(Policy policy) {
        audit.noteChange(AuditTarget.setting("retention"), inForce(), policy);
        jdbc.sql("DELETE FROM retention").update();
        Optional.ofNullable(policy.sampleDays())
                .ifPresent(days -> jdbc.sql("INSERT INTO retention (sample_days) VALUES (?)")
                        .param(days)
                        .update());
    }

    @Scheduled(initialDelayString = "10m", fixedDelayString = "1h")
    public void sweep() {
        try {
            while (removeSome() == RUNS_AT_ONCE && !Thread.currentThread().isInterrupted()) {
                LOG.debug("Still removing old samples");
            }
        } catch (RuntimeException e) {
            LOG.warn("Could not remove old samples: {}", e.toString());
        }
    }

    private int removeSome() {
        Integer days = inForce().sampleDays();
        return days == null
                ? 0
                : jdbc.sql("""
                        WITH expired AS (SELECT id %s LIMIT :most FOR UPDATE SKIP LOCKED),
                             removed AS (DELETE FROM sample_chunk WHERE run_id IN (SELECT id FROM expired))
                        UPDATE run SET samples_removed_at = now() WHERE id IN (SELECT id FROM expired)""".formatted(EXPIRED))
                        .param("days", days)
                        .param("most", RUNS_AT_ONCE)
                        .update();
    }
}
