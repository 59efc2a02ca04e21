package org.cellbench.service.batterypage;

import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import org.cellbench.diagnostics.segments.Cycle;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.standings.Trend;
import org.cellbench.service.standings.Trends;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.VIEWER)
record TrendApi(Batteries batteries, Trends trends, Timeline timeline) {
    /** {@code cycle} is null until a charge and a discharge belong together. */
    record TrendsJson(List<Trend> trends, @Nullable Cycle cycle) {}

    @GetMapping("/api/v1/batteries/{tag}/trends")
    TrendsJson trends(@PathVariable String tag) {
        Battery battery = batteries.require(tag);
        return new TrendsJson(trends.of(battery), trends.latestCycle(battery).orElse(null));
    }

    @Operation(tags = "fleet-api")
    @GetMapping("/api/v1/batteries/{tag}/timeline")
    Listing<Timeline.Event> timeline(@PathVariable String tag) {
        return Listing.whole(timeline.of(batteries.require(tag)));
    }
}
