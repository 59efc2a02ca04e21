package org.cellbench.service.runs;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.logs.Bdf;
import org.cellbench.protocol.Limits;
import org.cellbench.service.answers.AnalysisJson;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.Listing;
import org.cellbench.service.support.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class RunApi {
    record Assignment(@Nullable String battery) {}

    private final Runs runs;
    private final RunUpkeep upkeep;

    RunApi(Runs runs, RunUpkeep upkeep) {
        this.runs = runs;
        this.upkeep = upkeep;
    }

    @GetMapping("/api/v1/runs")
    Listing<RunJson> listRuns(
            @RequestParam(required = false) @Nullable String cursor,
            @RequestParam(defaultValue = "" + Listing.DEFAULT_SIZE) int limit) {
        return runs.all(cursor, limit).map(RunJson::of);
    }

    @GetMapping("/api/v1/batteries/{tag}/runs")
    Listing<RunJson> listRunsOfBattery(
            @PathVariable String tag,
            @RequestParam(required = false) @Nullable String cursor,
            @RequestParam(defaultValue = "" + Listing.DEFAULT_SIZE) int limit) {
        return runs.ofTag(tag, cursor, limit).map(RunJson::of);
    }

    @GetMapping("/api/v1/runs/{id}")
    RunJson run(@PathVariable long id) {
        return RunJson.of(runs.require(id));
    }

    @PutMapping("/api/v1/runs/{id}/battery")
    RunJson nameBattery(@PathVariable long id, @RequestBody Assignment input) {
        InputCheck check = new InputCheck();
        String tag = check.line("battery", "The battery's tag", input.battery(), Limits.TAG_BYTES);
        check.refuseIfAny();
        upkeep.assign(id, tag);
        return run(id);
    }

    @GetMapping("/api/v1/runs/{id}/analysis")
    AnalysisJson analysis(@PathVariable long id) {
        return runs.analysis(runs.require(id).run())
                .map(AnalysisJson::of)
                .orElseThrow(() -> RefusedException.conflict("Run " + id + " is still open."));
    }

    /** The second path is for a signed-in browser, which has no token. */
    @GetMapping({"/api/v1/runs/{id}/samples.csv", "/runs/{id}/samples.csv"})
    void samples(@PathVariable long id, HttpServletResponse response) throws IOException {
        Run run = runs.require(id).run();
        Curve curve = runs.curve(id);
        response.setContentType("text/csv;charset=UTF-8");
        response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"run-" + id + ".bdf.csv\"");
        Bdf.write(
                curve,
                run.timeSource() == TimeSource.RECEIPT ? null : run.startedAt(),
                run.simulated(),
                response.getWriter());
    }
}
