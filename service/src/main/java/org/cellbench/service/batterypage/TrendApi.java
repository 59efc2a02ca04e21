package org.cellbench.service.batterypage;

import java.util.List;
import org.cellbench.diagnostics.segments.Cycle;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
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
class TrendApi {
    /** {@code cycle} is null until a charge and a discharge belong together. */
    record TrendsJson(List<Trend> trends, @Nullable Cycle cycle) {}

    private final Batteries batteries;
    private final Trends trends;

    TrendApi(Batteries batteries, Trends trends) {
        this.batteries = batteries;
        this.trends = trends;
    }

    @GetMapping("/api/v1/batteries/{tag}/trends")
    TrendsJson trends(@PathVariable String tag) {
        Battery battery = batteries.require(tag);
        return new TrendsJson(trends.of(battery), trends.latestCycle(battery).orElse(null));
    }
}
