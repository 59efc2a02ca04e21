package org.cellbench.service.models;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbench.diagnostics.runtime.MinutesLeft;
import org.cellbench.diagnostics.runtime.ReferenceCurve;
import org.cellbench.service.analyses.AnalysisStore;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.json.JsonMapper;

/** Finds the discharge curves that minutes left are estimated from. It never mixes simulated and measured ones. */
@Service
@Transactional
public class ReferenceCurves {
    private static final int MAX_RUNS = 16;
    private static final String CURVES = """
            SELECT r.id, b.tag, r.started_at, a.curves, b.site_id FROM run r JOIN battery b ON b.id = r.battery_id JOIN analysis a ON a.run_id = r.id
            WHERE a.curves IS NOT NULL AND r.pending_state IS NULL AND NOT r.voided AND r.simulated = :simulated AND %s
            ORDER BY r.started_at DESC, r.id DESC LIMIT :most""";

    /** A model's curves serve every site. The run and the tag are null if the caller may not see their site. */
    public record Entry(@Nullable Long runId, @Nullable String tag, Instant startedAt, ReferenceCurve curve) {}

    /**
     * The curves that an estimate is based on.
     *
     * @param ofModel whether the curves are the model's marked ones, rather than the battery's own
     * @param entries the curves in use, by ascending current
     */
    public record Basis(MinutesLeft model, List<Entry> entries, boolean ofModel, boolean simulated) {}

    private final RunRepository runs;
    private final AnalysisStore analyses;
    private final JdbcClient jdbc;
    private final AuditLog audit;

    ReferenceCurves(RunRepository runs, AnalysisStore analyses, JdbcClient jdbc, AuditLog audit) {
        this.audit = audit;
        this.runs = runs;
        this.analyses = analyses;
        this.jdbc = jdbc;
    }

    public void mark(long runId, boolean marked) {
        Run run = runs.lockOrRefuse(runId);
        Battery battery = run.battery();
        if (marked && !analyses.hasCurves(run)) {
            throw RefusedException.conflict("reference.error.unfitRun");
        } else if (marked && (battery == null || battery.model() == null)) {
            throw RefusedException.conflict("reference.error.noModel");
        }
        audit.recordChange(
                run.auditTarget(), Map.of("referenceCurve", run.referenceCurve()), Map.of("referenceCurve", marked));
        run.markAsReference(marked);
    }

    /** Uses the model's curves if any reach the cut-off, else the battery's. The newest of similar currents counts. */
    public Optional<Basis> forBattery(Battery battery, boolean simulated, double cutoffVolts) {
        return forModel(battery, simulated, cutoffVolts)
                .or(() -> basis(entries("b.id = :id", battery, simulated), battery, false, simulated, cutoffVolts));
    }

    /** Uses the curves of this battery's model. */
    public Optional<Basis> forModel(Battery battery, boolean simulated, double cutoffVolts) {
        return basis(
                entries(
                        "r.reference_curve AND b.model_key = :model AND b.chemistry = :chemistry AND b.cells = :cells",
                        battery,
                        simulated),
                battery,
                true,
                simulated,
                cutoffVolts);
    }

    private static Optional<Basis> basis(
            List<Entry> entries, Battery battery, boolean ofModel, boolean simulated, double cutoffVolts) {
        return MinutesLeft.from(
                        entries.stream().map(Entry::curve).toList(),
                        cutoffVolts,
                        battery.rating().approximateAh())
                .map(model -> new Basis(
                        model,
                        model.curves().stream()
                                .flatMap(curve -> entries.stream()
                                        .filter(entry -> entry.curve().equals(curve))
                                        .limit(1))
                                .toList(),
                        ofModel,
                        simulated));
    }

    private List<Entry> entries(String condition, Battery battery, boolean simulated) {
        List<Entry> entries = new ArrayList<>();
        jdbc.sql(CURVES.formatted(condition))
                .param("simulated", simulated)
                .param("most", MAX_RUNS)
                .param("id", battery.id())
                .param("model", battery.modelKey())
                .param("chemistry", battery.rating().chemistry().name())
                .param("cells", battery.rating().cells())
                .query(row -> {
                    for (ReferenceCurve curve :
                            JsonMapper.shared().readValue(row.getString(4), ReferenceCurve[].class)) {
                        boolean isVisible = Caller.current().sees(row.getLong(5));
                        entries.add(new Entry(
                                isVisible ? row.getLong(1) : null,
                                isVisible ? row.getString(2) : null,
                                row.getTimestamp(3).toInstant(),
                                curve));
                    }
                });
        return entries;
    }
}
