package org.cellbench.service.fleet;

import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@RequiresRole(Role.VIEWER)
record FleetApi(FleetList fleet, WorkList work, HealthList health, HealthTrend trend) {
    @GetMapping("/fleet")
    @Listed(FleetList.class)
    Listing<FleetRow> listStandings(ListQuery query) {
        return fleet.listing(query);
    }

    @GetMapping("/work")
    @Listed(WorkList.class)
    Listing<FleetRow> listWork(ListQuery query) {
        return work.listing(query);
    }

    @GetMapping("/work/counts")
    @Listed(WorkList.class)
    WorkList.Counts countWork(ListQuery query) {
        return work.counts(query);
    }

    @GetMapping("/fleet/health")
    @Listed(HealthList.class)
    Listing<HealthList.Group> listHealth(ListQuery query) {
        return health.listing(query);
    }

    @GetMapping("/fleet/health-trend")
    @Listed(HealthTrend.class)
    Listing<HealthTrend.Month> listHealthByMonth(ListQuery query) {
        return trend.listing(query);
    }
}
