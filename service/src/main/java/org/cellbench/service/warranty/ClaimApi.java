package org.cellbench.service.warranty;

import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@RequiresRole(Role.VIEWER)
record ClaimApi(Claims claims, Batteries batteries) {

    @GetMapping("/warranty-claims")
    @Listed(Claims.class)
    Listing<Claim> listClaims(ListQuery query) {
        return claims.listing(query);
    }

    @PutMapping("/batteries/{tag}/claim")
    @RequiresRole(Role.MANAGER)
    Claim settleClaim(@PathVariable String tag, @RequestBody Claims.ClaimInput input) {
        Battery battery = batteries.require(tag);
        claims.settle(battery, input);
        return claims.require(battery);
    }
}
