package org.cellbench.service.results;

import static java.util.Objects.requireNonNullElse;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.FactorFit;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/**
 * Stores the factor k that load tests are graded by, and the readings of a trusted tester that k can be fitted to. A
 * fit corrects one method's bias, so it does not apply to another method.
 */
@Service
@Transactional
public class CcaFactors {
    /** A fit outside these bounds means a mistake in the readings, such as a wrong standard. */
    private static final double MIN_K = 0.35;

    private static final double MAX_K = 1.4;

    /** While the default applies, {@code readings} is 0 and the last two are null. */
    public record InForce(
            double k,
            int readings,
            @Nullable String adoptedBy,
            @Nullable Instant adoptedAt) {}

    public record Reading(long runId, String tag, Instant startedAt, double unscaledAmps, double trustedAmps) {
        public FactorFit.Pair pair() {
            return new FactorFit.Pair(unscaledAmps, trustedAmps);
        }
    }

    private final ResultRepository results;
    private final JdbcClient jdbc;
    private final Clock clock;
    private final RunRepository runs;
    private final AuditLog audit;

    CcaFactors(ResultRepository results, RunRepository runs, JdbcClient jdbc, AuditLog audit, Clock clock) {
        this.runs = runs;
        this.audit = audit;
        this.results = results;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    public InForce inForce(boolean simulated) {
        return jdbc.sql(
                        "SELECT k, readings, adopted_by, adopted_at FROM cca_factor WHERE simulated = ? AND method = ? ORDER BY id DESC LIMIT 1")
                .params(simulated, LoadTestGrader.METHOD)
                .query(InForce.class)
                .optional()
                .orElse(new InForce(Thresholds.DEFAULT.k(), 0, null, null));
    }

    public Optional<Double> trustedCca(long runId) {
        return jdbc.sql("SELECT amps FROM trusted_cca WHERE run_id = ?")
                .param(runId)
                .query(Double.class)
                .optional();
    }

    /** Passing null for the amps removes the reading. */
    public void enter(long runId, @Nullable Double amps, @Nullable String standard) {
        InputCheck check = new InputCheck();
        check.optionalNumber("cca", "ccaReading.input.cca", amps, 10, 5_000);
        check.refuseIfAny();
        CcaStandard known =
                requireNonNullElse(FormValues.choice("standard", standard, CcaStandard.values()), CcaStandard.SAE);
        Run run = runs.lockOrRefuse(runId);
        audit.recordChange(
                run.auditTarget(),
                Collections.singletonMap("trustedCca", trustedCca(runId).orElse(null)),
                Collections.singletonMap("trustedCca", amps == null ? null : known.toSae(amps)));
        if (amps == null) {
            jdbc.sql("DELETE FROM trusted_cca WHERE run_id = ?").param(runId).update();
        } else if (results.findById(runId)
                .filter(result -> result instanceof CrankingResult cranking && cranking.showsStrength() && !run.typed())
                .isPresent()) {
            jdbc.sql("INSERT INTO trusted_cca VALUES (?, ?) ON CONFLICT (run_id) DO UPDATE SET amps = excluded.amps")
                    .params(runId, known.toSae(amps))
                    .update();
        } else {
            throw RefusedException.conflict("ccaReading.error.unfitRun");
        }
    }

    public List<Reading> readings(boolean simulated) {
        return jdbc.sql("""
                SELECT r.id AS run_id, b.tag, r.started_at, t.amps AS trusted_amps,
                       x.cca_estimate / (x.thresholds ->> 'k')::float8 AS unscaled_amps
                FROM trusted_cca t JOIN run r ON r.id = t.run_id JOIN result x ON x.run_id = r.id
                JOIN battery b ON b.id = r.battery_id
                WHERE r.simulated = ? AND NOT r.voided AND x.cca_estimate > 0 AND x.method = ?
                ORDER BY r.started_at DESC, r.id DESC""")
                .params(simulated, LoadTestGrader.METHOD)
                .query(Reading.class)
                .list();
    }

    /** Only a battery's newest reading counts, so that five tests of one battery do not make a fit. */
    public static List<Reading> newestOfEachBattery(List<Reading> newestFirst) {
        Set<String> seen = new HashSet<>();
        return newestFirst.stream().filter(each -> seen.add(each.tag())).toList();
    }

    public static Optional<FactorFit> fit(List<Reading> newestFirst) {
        return FactorFit.of(
                newestOfEachBattery(newestFirst).stream().map(Reading::pair).toList());
    }

    public void adoptFit(boolean simulated) {
        FactorFit fit = fit(readings(simulated))
                .orElseThrow(() -> RefusedException.conflict("ccaFactor.error.tooFew", FactorFit.FEWEST_READINGS));
        double k = Math.rint(fit.k() * 1000) / 1000;
        if (k < MIN_K || k > MAX_K) {
            throw RefusedException.conflict("ccaFactor.error.range", k, MIN_K, MAX_K);
        }
        adopt(simulated, k, fit.readings());
    }

    public void restoreDefault(boolean simulated) {
        adopt(simulated, Thresholds.DEFAULT.k(), 0);
    }

    private void adopt(boolean simulated, double k, int readings) {
        audit.recordChange(
                AuditTarget.setting(simulated ? "cca-factor (simulated)" : "cca-factor"),
                Map.of("k", inForce(simulated).k()),
                Map.of("k", k));
        jdbc.sql(
                        "INSERT INTO cca_factor (simulated, k, readings, adopted_by, adopted_at, method) VALUES (?, ?, ?, ?, ?, ?)")
                .params(
                        simulated,
                        k,
                        readings,
                        Caller.current().name(),
                        Timestamp.from(clock.instant()),
                        LoadTestGrader.METHOD)
                .update();
    }
}
