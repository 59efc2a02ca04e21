package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbench.service.database.ArrayQueries;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Run;
import org.hibernate.Session;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Asks a run's kind for its result, and stores that. No other class writes results. */
@Component
record ResultStore(List<ResultKind<?>> kinds, EntityManager entities, Rules rules) {
    private static final int INSERTED_AT_ONCE = 500;
    private static final String OF_RUNS =
            "select x from Result x" + ArrayQueries.WHERE + "x.runId" + ArrayQueries.IN_ARRAY;

    Optional<ResultKind<?>> kindOf(Run run) {
        return kinds.stream().filter(kind -> kind.appliesTo(run)).findFirst();
    }

    Optional<Result> find(Run run) {
        return Optional.ofNullable(entities.find(Result.class, run.id()));
    }

    /** Grades runs whether or not they have a result already. */
    void grade(List<ResultKind.Evidence> all) {
        List<ResultKind.Evidence> ungraded = new ArrayList<>();
        Set<Long> stored = entities
                .createQuery(OF_RUNS, Result.class)
                .setParameter(1, all.stream().map(each -> each.run().id()).toArray(Long[]::new))
                .getResultList()
                .stream()
                .map(Result::runId)
                .collect(Collectors.toSet());
        for (ResultKind.Evidence evidence : all) {
            if (!stored.contains(evidence.run().id())) {
                ungraded.add(evidence);
            } else {
                kindOf(evidence.run()).ifPresent(kind -> gradeAgain(kind, evidence));
            }
        }
        gradeNew(ungraded);
    }

    private <R extends Result> void gradeAgain(ResultKind<R> kind, ResultKind.Evidence evidence) {
        R stored = entities.find(kind.resultType(), evidence.run().id());
        replace(stored, kind.grade(evidence, stored));
    }

    /** Grades runs that have no result yet. */
    void gradeNew(List<ResultKind.Evidence> all) {
        entities.unwrap(Session.class).setJdbcBatchSize(INSERTED_AT_ONCE);
        for (ResultKind<?> kind : kinds) {
            List<ResultKind.Evidence> own =
                    all.stream().filter(each -> kind.appliesTo(each.run())).toList();
            if (!own.isEmpty()) {
                kind.gradeNew(own).forEach(entities::persist);
            }
        }
    }

    /** Returns whether the verdict changed. */
    <R extends Result> boolean regrade(ResultKind<R> kind, Run run) {
        R stored = entities.find(kind.resultType(), run.id());
        if (stored == null) {
            return false;
        }
        String before = stored.verdictName();
        Optional<R> next = kind.regrade(run, stored);
        replace(stored, next);
        return !next.map(Result::verdictName).equals(Optional.of(before));
    }

    void delete(Run run) {
        find(run).ifPresent(entities::remove);
    }

    private void replace(@Nullable Result stored, Optional<? extends Result> next) {
        if (stored == null) {
            next.ifPresent(entities::persist);
        } else {
            next.ifPresentOrElse(entities::merge, () -> entities.remove(stored));
        }
    }

    RunView view(Run run, @Nullable Result result) {
        if (result != null) {
            return new RunView(run, view(kindOf(run).orElseThrow(), run, result), null);
        }
        return new RunView(
                run,
                null,
                run.typed() && kindOf(run).isEmpty()
                        ? UpkeepView.of(
                                run,
                                requireNonNull(run.battery()).rating(),
                                rules.policy(requireNonNull(run.thresholdsVersion()))
                                        .cranking())
                        : null);
    }

    private static <R extends Result> ResultView view(ResultKind<R> kind, Run run, Result result) {
        return kind.view(run, kind.resultType().cast(result));
    }
}
