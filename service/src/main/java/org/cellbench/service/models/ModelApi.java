package org.cellbench.service.models;

import java.util.List;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.diagnostics.runtime.MinutesLeft;
import org.cellbench.service.answers.EstimateJson;
import org.cellbench.service.answers.PeukertJson;
import org.cellbench.service.answers.RuntimeWarnings;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runs.References;
import org.cellbench.service.runs.RunDetails;
import org.cellbench.service.runs.Runs;
import org.cellbench.service.support.Listing;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Needs(Role.VIEWER)
class ModelApi {
    record CurveJson(@Nullable Long run, double amps, double ah) {}

    record RuntimeJson(
            EstimateJson estimate,
            double cutoffVolts,
            List<CurveJson> curves,
            @Nullable PeukertJson peukert,
            boolean simulated,
            List<String> warnings) {
        static RuntimeJson of(Estimate estimate, References.Basis basis) {
            MinutesLeft model = basis.model();
            return new RuntimeJson(
                    EstimateJson.of(estimate),
                    model.cutoffVolts(),
                    basis.entries().stream()
                            .map(entry -> new CurveJson(
                                    entry.runId(),
                                    entry.curve().amps(),
                                    entry.curve().ahOutAt(model.cutoffVolts())))
                            .toList(),
                    model.peukert().map(PeukertJson::of).orElse(null),
                    basis.simulated(),
                    RuntimeWarnings.of(model, List.of(estimate)));
        }
    }

    private final Models models;
    private final Calculator calculator;
    private final References references;
    private final Runs runs;
    private final RunDetails details;

    ModelApi(Models models, Calculator calculator, References references, Runs runs, RunDetails details) {
        this.models = models;
        this.calculator = calculator;
        this.references = references;
        this.runs = runs;
        this.details = details;
    }

    @GetMapping("/models")
    Listing<Models.Summary> listModels() {
        return Listing.whole(models.all());
    }

    @GetMapping("/runtime")
    RuntimeJson runtime(@ParameterObject RuntimeQuestion question) {
        References.Basis basis = calculator
                .basis(question, calculator.subject(question))
                .orElseThrow(() -> RefusedException.conflict(Words.of("models.noReferenceCurveReaches")));
        return RuntimeJson.of(Calculator.estimate(question, basis.model()), basis);
    }

    @GetMapping("/runs/{id}/minutes-left")
    RuntimeJson minutesLeft(@PathVariable long id) {
        return details.minutesLeft(runs.require(id), null)
                .map(live -> RuntimeJson.of(live.estimate(), live.basis()))
                .orElseThrow(() -> RefusedException.conflict(Words.of("models.minutesLeftNeedCapacity")));
    }

    @PutMapping("/runs/{id}/reference-curve")
    @Needs(Role.MANAGER)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void markAsReference(@PathVariable long id) {
        references.mark(id, true);
    }

    @DeleteMapping("/runs/{id}/reference-curve")
    @Needs(Role.MANAGER)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void unmarkAsReference(@PathVariable long id) {
        references.mark(id, false);
    }
}
