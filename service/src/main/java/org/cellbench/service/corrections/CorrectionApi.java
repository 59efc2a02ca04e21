package org.cellbench.service.corrections;

import org.cellbench.service.lists.Listing;
import org.cellbench.service.results.RunJson;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/runs/{id}")
@RequiresRole(Role.VIEWER)
record CorrectionApi(Corrections corrections, CorrectionLog correctionLog, RunViews runs) {
    record Assignment(@Nullable String battery) {}

    record Move(@Nullable String battery, @Nullable String reason) {}

    record Voiding(@Nullable String reason) {}

    record PaperworkInput(@Nullable String asset, @Nullable String workOrder) {}

    @PutMapping("/battery")
    @RequiresRole(Role.TECHNICIAN)
    RunJson nameBattery(@PathVariable long id, @RequestBody Assignment input) {
        corrections.name(id, input.battery());
        return RunJson.of(runs.require(id));
    }

    @PostMapping("/move")
    @RequiresRole(Role.TECHNICIAN)
    RunJson moveRun(@PathVariable long id, @RequestBody Move input) {
        corrections.move(id, input.battery(), input.reason());
        return RunJson.of(runs.require(id));
    }

    @PutMapping("/void")
    @RequiresRole(Role.TECHNICIAN)
    RunJson voidRun(@PathVariable long id, @RequestBody Voiding input) {
        corrections.markVoid(id, input.reason());
        return RunJson.of(runs.require(id));
    }

    @DeleteMapping("/void")
    @RequiresRole(Role.TECHNICIAN)
    RunJson restoreRun(@PathVariable long id) {
        corrections.restore(id);
        return RunJson.of(runs.require(id));
    }

    @PutMapping("/paperwork")
    @RequiresRole(Role.TECHNICIAN)
    RunJson changePaperwork(@PathVariable long id, @RequestBody PaperworkInput input) {
        corrections.changePaperwork(id, input.asset(), input.workOrder());
        return RunJson.of(runs.require(id));
    }

    @GetMapping("/changes")
    Listing<Correction> listChanges(@PathVariable long id) {
        return Listing.whole(correctionLog.of(runs.require(id).run()));
    }
}
