package org.cellbench.service.results.example;

import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.CcaEstimate;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.diagnostics.fleet.Evidence;
import org.cellbench.service.results.CrankingResult;
import org.cellbench.service.results.ResultJson;
import org.cellbench.service.results.ResultKind;
import org.cellbench.service.results.ResultView;
import org.cellbench.service.results.RunChanged;
import org.cellbench.service.runs.Run;
import org.springframework.stereotype.Component;

/** A kind that exists only in the tests. It shows all that a new kind has to supply, here for a CCA typed from a meter. */
@Component
class MeterKind implements ResultKind<MeterKind.MeterResult> {
    static final String CCA = "meter_cca";

    @Entity
    @DiscriminatorValue("METER")
    static class MeterResult extends CrankingResult {
        protected MeterResult() {}

        MeterResult(Run run, Grade grade, Rating rating) {
            super(run, grade, "meter/1", rating, run.startedAt());
        }
    }

    public record MeterView(MeterResult stored) implements ResultView {
        @Override
        public String template() {
            return "example/meter";
        }

        @Override
        public String advice() {
            return "The meter read " + Math.round(stored.ccaEstimate()) + " A.";
        }

        @Override
        public List<String> reasons() {
            return List.of();
        }

        @Override
        public String thresholds() {
            return "Good from 400 A";
        }

        @Override
        public ResultJson crankingJson() {
            Long cca = ResultJson.whole(stored.ccaEstimate());
            return new ResultJson(
                    stored.verdict(),
                    advice(),
                    reasons(),
                    List.of(),
                    cca,
                    cca,
                    cca,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    stored.method(),
                    ResultJson.RatingJson.of(stored.rating()),
                    Thresholds.DEFAULT,
                    stored.judgedAt());
        }
    }

    @Override
    public Class<MeterResult> resultType() {
        return MeterResult.class;
    }

    @Override
    public boolean appliesTo(Run run) {
        return run.figures().number(CCA).isPresent();
    }

    @Override
    public Optional<MeterResult> grade(Evidence evidence, MeterResult stored) {
        double cca = evidence.run().figures().number(CCA).orElseThrow().doubleValue();
        Grade grade = new Grade(
                cca >= 400 ? Verdict.GOOD : Verdict.REPLACE,
                List.of(),
                new CcaEstimate(cca, cca),
                null,
                null,
                null,
                null);
        return Optional.of(new MeterResult(evidence.run(), grade, evidence.rating()));
    }

    @Override
    public boolean mayDependOn(RunChanged change) {
        return false;
    }

    @Override
    public List<Long> findDependentRuns(RunChanged change) {
        return List.of();
    }

    @Override
    public Optional<MeterResult> regrade(Run run, MeterResult stored) {
        return Optional.of(stored);
    }

    @Override
    public ResultView view(Run run, MeterResult result) {
        return new MeterView(result);
    }
}
