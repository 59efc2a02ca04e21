package org.cellbench.service.alerts;

import java.security.Principal;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.support.Listing;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/alerts")
@Needs(Role.VIEWER)
class AlertApi {
    private final Alerts alerts;

    AlertApi(Alerts alerts) {
        this.alerts = alerts;
    }

    @GetMapping
    @Listed(Alerts.class)
    Listing<Alert> listAlerts(ListQuery query) {
        return alerts.listing(query);
    }

    @PostMapping("/{id}/acknowledge")
    @Needs(Role.TECHNICIAN)
    Alert acknowledgeAlert(@PathVariable long id, Principal user) {
        return alerts.acknowledge(id, user.getName());
    }
}
