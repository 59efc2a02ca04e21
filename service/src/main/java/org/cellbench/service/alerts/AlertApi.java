package org.cellbench.service.alerts;

import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/alerts")
@RequiresRole(Role.VIEWER)
record AlertApi(Alerts alerts) {
    @GetMapping
    @Listed(Alerts.class)
    Listing<Alert> listAlerts(ListQuery query) {
        return alerts.listing(query);
    }

    @PostMapping("/{id}/acknowledge")
    @RequiresRole(Role.TECHNICIAN)
    Alert acknowledgeAlert(@PathVariable long id) {
        return alerts.acknowledge(id);
    }
}
