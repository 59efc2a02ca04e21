package org.cellbench.service.batterypage;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.analyses.AnalysisView;
import org.cellbench.service.banks.Banks;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryTags;
import org.cellbench.service.batteries.Fittings;
import org.cellbench.service.bench.QuickStart;
import org.cellbench.service.fleet.FleetList;
import org.cellbench.service.fleet.FleetRow;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runviews.RunList;
import org.cellbench.service.standings.Trends;
import org.cellbench.service.vehicles.Replacements;
import org.cellbench.service.vehicles.Vehicles;
import org.cellbench.service.warranty.Claim;
import org.cellbench.service.warranty.Claims;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;

/** The page that shows all that is known of one battery, and starts its load test. */
@Controller
@RequiresRole(Role.VIEWER)
record BatteryPage(
        Batteries batteries,
        Fittings fittings,
        FleetList fleet,
        RunViews runs,
        RunList runList,
        Trends trends,
        Timeline timeline,
        CurveOverlays overlays,
        Banks banks,
        QuickStart quickStart,
        Vehicles vehicles,
        Replacements replacements,
        Claims claims,
        Clock clock) {
    @GetMapping("/batteries/{tag}")
    String show(
            @PathVariable("tag") String typedTag,
            ListQuery query,
            @RequestParam(required = false) @Nullable List<Long> run,
            Model model) {
        Optional<Battery> battery = batteries.find(typedTag);
        String tag = battery.map(Battery::tag).orElse(typedTag);
        model.addAttribute("tag", tag)
                .addAttribute("battery", battery.orElse(null))
                .addAttribute("flaw", BatteryTags.flawOf(tag))
                .addAttribute(
                        "newest",
                        runs.ofTag(tag, null, 1).items().stream().findFirst().orElse(null))
                .addAttribute(
                        "list",
                        runList.page(query.with("run", null).with("battery", tag))
                                .without("battery", "site"));
        if (battery.isPresent()) {
            Optional<FleetRow> row = fleet.of(battery.get());
            addStanding(battery.get(), row, model);
            // If the standing could not be calculated, reading the history would fail in the same way.
            if (row.filter(FleetRow::notAssessed).isEmpty()) {
                addHistory(
                        battery.get(),
                        query.choice("curves", Procedure.values()),
                        requireNonNullElse(run, List.of()),
                        model);
            }
        }
        return "batteries/battery";
    }

    private void addStanding(Battery battery, Optional<FleetRow> row, Model model) {
        model.addAttribute("standing", row.orElse(null))
                .addAttribute(
                        "latest", row.map(FleetRow::runId).map(runs::require).orElse(null))
                .addAttribute(
                        "held",
                        row.map(FleetRow::capacityRunId).map(runs::require).orElse(null))
                .addAttribute("fittings", fittings.of(battery))
                .addAttribute("channels", quickStart.channelsFor(battery))
                .addAttribute("today", battery.site().dayAt(clock.instant()))
                .addAttribute("underWarranty", battery.isUnderWarranty(clock.instant()))
                .addAttribute("vehicle", vehicles.of(battery).orElse(null))
                .addAttribute("mates", replacements.matesOf(battery))
                .addAttribute("claim", claims.of(battery).orElse(null))
                .addAttribute("outcomes", Claim.ClaimOutcome.values())
                .addAttribute("place", banks.placeOf(battery).orElse(null));
    }

    private void addHistory(Battery battery, @Nullable Procedure curves, List<Long> runIds, Model model) {
        model.addAttribute("trends", trends.of(battery))
                .addAttribute(
                        "cycle",
                        trends.latestCycle(battery)
                                .map(AnalysisView.CycleView::new)
                                .orElse(null))
                .addAttribute("timeline", timeline.of(battery))
                .addAttribute("overlay", overlays.of(battery, curves, runIds).orElse(null));
    }
}
