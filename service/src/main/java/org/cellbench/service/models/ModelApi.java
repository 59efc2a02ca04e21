package org.cellbench.service.models;

import java.util.List;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.diagnostics.runtime.MinutesLeft;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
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
@RequiresRole(Role.VIEWER)
record ModelApi(BatteryModels models, RuntimeCalculator calculator, ReferenceCurves references, RunViews runs) {
    record CurveJson(@Nullable Long run, double amps, double ah) {}

    record RuntimeJson(
            EstimateJson estimate,
            double cutoffVolts,
            List<CurveJson> curves,
            @Nullable PeukertJson peukert,
            boolean simulated,
            List<String> warnings) {
        static RuntimeJson of(Estimate estimate, ReferenceCurves.Basis basis) {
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

    @GetMapping("/models")
    Listing<BatteryModels.Summary> listModels() {
        return Listing.whole(models.all());
    }

    @GetMapping("/runtime")
    RuntimeJson runtime(@ParameterObject RuntimeQuestion question) {
        ReferenceCurves.Basis basis = calculator
                .basis(question, calculator.subject(question))
                .orElseThrow(() -> RefusedException.conflict("runtime.error.noCurve"));
        return RuntimeJson.of(RuntimeCalculator.estimate(question, basis.model()), basis);
    }

    @GetMapping("/runs/{id}/minutes-left")
    RuntimeJson minutesLeft(@PathVariable long id) {
        return calculator
                .minutesLeft(runs.require(id).run(), null)
                .map(live -> RuntimeJson.of(live.estimate(), live.basis()))
                .orElseThrow(() -> RefusedException.conflict("runtime.error.notLive"));
    }

    @PutMapping("/runs/{id}/reference-curve")
    @RequiresRole(Role.MANAGER)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void markAsReference(@PathVariable long id) {
        references.mark(id, true);
    }

    @DeleteMapping("/runs/{id}/reference-curve")
    @RequiresRole(Role.MANAGER)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void unmarkAsReference(@PathVariable long id) {
        references.mark(id, false);
    }
}
