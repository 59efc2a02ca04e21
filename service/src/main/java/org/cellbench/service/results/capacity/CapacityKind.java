package org.cellbench.service.results.capacity;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityFall;
import org.cellbench.diagnostics.capacity.CapacityGrader;
import org.cellbench.diagnostics.capacity.CapacityLimits;
import org.cellbench.diagnostics.fleet.Evidence;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.results.CapacityJson;
import org.cellbench.service.results.ResultKind;
import org.cellbench.service.results.ResultView;
import org.cellbench.service.results.RunChanged;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Run;
import org.cellbench.service.samples.SampleStore;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Grades a capacity test from its samples and from the battery's test before it. */
@Component
record CapacityKind(EntityManager entities, JdbcClient jdbc, SampleStore samples, Rules rules, Clock clock)
        implements ResultKind<CapacityResult> {
    /** Only the next test with a verdict is affected. Later ones are compared with that test instead. */
    private static final String ITSELF_AND_NEXT = """
            procedure = 'CAPACITY_TEST' AND battery_id = :battery AND simulated = :simulated
            AND (id = :run OR started_at > :started AND started_at <= coalesce((
                SELECT min(started_at) FROM run r JOIN result x ON x.run_id = r.id
                WHERE battery_id = :battery AND simulated = :simulated AND started_at > :started AND NOT voided
                  AND x.capacity_share IS NOT NULL AND r.id <> :run), 'infinity'))""";

    private static final String EARLIER = """
            select x from Run r join CapacityResult x on x.runId = r.id
            where r.battery = ?1 and r.simulated = ?2 and not r.voided and x.capacityShare is not null and r.startedAt < ?3
            order by r.startedAt desc, r.id desc limit 1""";

    @Override
    public Class<CapacityResult> resultType() {
        return CapacityResult.class;
    }

    @Override
    public boolean appliesTo(Run run) {
        return run.procedure() == Procedure.CAPACITY_TEST;
    }

    /** A verdict keeps the method that it was reached by, for as long as the rating stays the same. */
    @Override
    public Optional<CapacityResult> grade(Evidence evidence, @Nullable CapacityResult stored) {
        Capacity earlier = earlier(evidence.run());
        boolean keepsMethod = stored != null
                && stored.capacity().share() != null
                && !stored.method().equals(CapacityGrader.METHOD)
                && stored.rating().equals(evidence.rating());
        return keepsMethod
                ? withNewFall(evidence.run(), earlier, requireNonNull(stored))
                : gradeAgainst(earlier, evidence);
    }

    @Override
    public boolean mayDependOn(RunChanged change) {
        return change.procedure() == Procedure.CAPACITY_TEST && change.batteryId() != null;
    }

    @Override
    public List<Long> findDependentRuns(RunChanged change) {
        return change.findRuns(jdbc, ITSELF_AND_NEXT);
    }

    @Override
    public Optional<CapacityResult> regrade(Run run, CapacityResult stored) {
        Capacity earlier = earlier(run);
        if (!stored.method().equals(CapacityGrader.METHOD) || run.samplesRemovedAt() != null) {
            return withNewFall(run, earlier, stored);
        } else if (stored.wasComparedWith(earlier)) {
            // This spares a second pass from reading all the samples again.
            return Optional.of(stored);
        }
        Curve curve = samples.curve(run);
        return gradeAgainst(
                earlier,
                new Evidence(run, stored.rating(), curve, Segments.of(curve).list()));
    }

    @Override
    public ResultView view(Run run, CapacityResult result) {
        return new CapacityView(run, result, CapacityJson.of(result.capacity()));
    }

    private Optional<CapacityResult> withNewFall(Run run, @Nullable Capacity earlier, CapacityResult stored) {
        Capacity renewed =
                CapacityFall.since(earlier, stored.capacity(), stored.rating().chemistry());
        return Optional.of(new CapacityResult(run, renewed, stored.rating(), earlier, stored.judgedAt()));
    }

    private Optional<CapacityResult> gradeAgainst(@Nullable Capacity earlier, Evidence evidence) {
        Run run = evidence.run();
        if (!run.hasCurrent()) {
            return Optional.empty();
        }
        var background = new CapacityGrader.Background(earlier, !run.isCompleted(), run.missingMessages() > 0);
        CapacityLimits limits =
                rules.policy(requireNonNull(run.thresholdsVersion())).capacity(evidence.rating());
        return CapacityGrader.grade(evidence.curve(), evidence.segments(), evidence.rating(), background, limits)
                .map(capacity -> new CapacityResult(run, capacity, evidence.rating(), earlier, clock.instant()));
    }

    private @Nullable Capacity earlier(Run run) {
        CapacityResult found = entities.createQuery(EARLIER, CapacityResult.class)
                .setParameter(1, run.battery())
                .setParameter(2, run.simulated())
                .setParameter(3, run.startedAt())
                .getSingleResultOrNull();
        return found == null ? null : found.capacity();
    }
}
