package org.cellbench.service.fleet;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.diagnostics.fleet.Health;
import org.cellbench.diagnostics.fleet.Task;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.ScannedTags;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.standings.StandingQueries;
import org.cellbench.service.standings.Standings;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequiresRole(Role.VIEWER)
record FleetPages(
        StandingQueries queries,
        Standings standings,
        FleetList all,
        WorkList work,
        HealthList health,
        HealthTrend trend,
        Batteries batteries,
        BankList banks) {
    private static final int UNKNOWN_TAGS_SHOWN = 12;
    private static final int GROUPS_SHOWN = 8;

    @GetMapping("/")
    String home(ListQuery query, Model model) {
        ListQuery scope = query.only("site", "make");
        Map<HealthList.By, List<HealthList.Group>> groups = new EnumMap<>(HealthList.By.class);
        model.addAttribute("upToDate", standings.catchUp());
        Stream.of(HealthList.By.values()).forEach(by -> groups.put(by, health.groups(by, scope)));
        WorkList.Counts counts = work.counts(scope);
        model.addAttribute("counts", counts)
                .addAttribute("isEmpty", counts.batteries() == 0 && !queries.anyBattery("NOT f.retired"))
                .addAttribute("hasVehicles", queries.anyBattery("f.asset IS NOT NULL"))
                .addAttribute("task", query.choice("task", Task.values()))
                .addAttribute("list", work.page(query))
                .addAttribute("scope", scope)
                .addAttribute("groups", groups)
                .addAttribute("groupsShown", GROUPS_SHOWN)
                .addAttribute("healths", Health.values())
                .addAttribute("trend", HealthTrend.chart(trend.months(scope)))
                .addAttribute("unknownTags", queries.unknownTags(UNKNOWN_TAGS_SHOWN));
        return "fleet/home";
    }

    @GetMapping("/health")
    String health(ListQuery query, Model model) {
        model.addAttribute("list", health.page(query)).addAttribute("months", trend.months(query));
        return "fleet/health";
    }

    @GetMapping("/batteries")
    String batteries(ListQuery query, Model model) {
        model.addAttribute("list", all.page(query));
        return "fleet/batteries";
    }

    /** A tag or a label opens its battery; anything else is a search. */
    @GetMapping("/scan")
    String scan(@RequestParam(defaultValue = "") String code) {
        String tag = ScannedTags.tagIn(code);
        return "redirect:"
                + batteries
                        .find(tag)
                        .map(battery -> Formats.batteryPath(battery.tag()))
                        .orElseGet(() -> "/batteries" + ListQuery.ALL.link("q", tag));
    }

    @GetMapping("/banks")
    String banks(ListQuery query, Model model) {
        model.addAttribute("list", banks.page(query));
        return "banks/list";
    }
}
