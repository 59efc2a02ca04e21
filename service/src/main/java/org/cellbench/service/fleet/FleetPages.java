package org.cellbench.service.fleet;

import java.util.List;
import java.util.Optional;
import org.cellbench.service.banks.Banks;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.runs.AnalysisView;
import org.cellbench.service.runs.RunView;
import org.cellbench.service.runs.Runs;
import org.cellbench.service.support.Listing;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class FleetPages {
    private static final int PAGE_ROWS = 50;
    private static final int UNKNOWN_TAGS_SHOWN = 12;

    private final FleetQueries fleet;
    private final Batteries batteries;
    private final Runs runs;
    private final Trends trends;
    private final Banks banks;

    FleetPages(FleetQueries fleet, Batteries batteries, Runs runs, Trends trends, Banks banks) {
        this.trends = trends;
        this.banks = banks;
        this.fleet = fleet;
        this.batteries = batteries;
        this.runs = runs;
    }

    @GetMapping("/")
    String overview(
            @RequestParam(required = false) @Nullable Standing only,
            @RequestParam(defaultValue = "") String q,
            @RequestParam(defaultValue = "1") int page,
            Model model) {
        int shownPage = Math.max(1, page);
        List<FleetQueries.Row> rows = fleet.batteries(only, q, (shownPage - 1L) * PAGE_ROWS, PAGE_ROWS + 1);
        List<FleetQueries.Count> counts = fleet.counts();
        model.addAttribute("counts", counts)
                .addAttribute(
                        "total",
                        counts.stream().mapToLong(FleetQueries.Count::batteries).sum())
                .addAttribute("rows", rows.stream().limit(PAGE_ROWS).toList())
                .addAttribute("hasMore", rows.size() > PAGE_ROWS)
                .addAttribute("page", shownPage)
                .addAttribute("only", only)
                .addAttribute("q", q)
                .addAttribute("unknownTags", fleet.unknownTags(UNKNOWN_TAGS_SHOWN));
        return "fleet";
    }

    @GetMapping("/runs")
    String allRuns(@RequestParam(required = false) @Nullable String cursor, Model model) {
        model.addAttribute("runs", runs.all(cursor, PAGE_ROWS));
        return "runs";
    }

    @GetMapping("/batteries/{tag}")
    String history(@PathVariable String tag, @RequestParam(required = false) @Nullable String cursor, Model model) {
        Optional<Battery> battery = batteries.find(tag);
        Listing<RunView> history = runs.ofTag(tag, cursor, PAGE_ROWS);
        model.addAttribute("tag", battery.map(Battery::tag).orElse(tag))
                .addAttribute("battery", battery.orElse(null))
                .addAttribute("runs", history);
        battery.ifPresent(known -> {
            FleetQueries.Row row = fleet.rowOf(known);
            model.addAttribute("latest", row.runId() == null ? null : runs.require(row.runId()))
                    .addAttribute("held", row.capacityRunId() == null ? null : runs.require(row.capacityRunId()))
                    .addAttribute("trends", trends.of(known))
                    .addAttribute(
                            "cycle",
                            trends.latestCycle(known)
                                    .map(AnalysisView.CycleView::new)
                                    .orElse(null))
                    .addAttribute("place", banks.placeOf(known).orElse(null));
        });
        return "battery";
    }
}
