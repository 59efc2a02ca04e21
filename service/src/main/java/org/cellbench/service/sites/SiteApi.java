package org.cellbench.service.sites;

import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/sites")
@RequiresRole(Role.VIEWER)
record SiteApi(Sites sites) {
    record NewSite(
            @Nullable String code,
            @Nullable String name,
            @Nullable String timeZone) {}

    record SiteJson(String code, String name, String timeZone, boolean simulated) {
        static SiteJson of(Site site) {
            return new SiteJson(site.code(), site.name(), site.zone().getId(), site.simulated());
        }
    }

    @GetMapping
    Listing<SiteJson> listSites() {
        return Listing.whole(sites.all()).map(SiteJson::of);
    }

    @PutMapping("/{code}")
    @RequiresRole(Role.ADMINISTRATOR)
    SiteJson correctSite(@PathVariable String code, @RequestBody NewSite site) {
        return SiteJson.of(sites.correct(code, site.name(), site.timeZone()));
    }

    @PostMapping
    @RequiresRole(value = Role.ADMINISTRATOR, everySite = true)
    @ResponseStatus(HttpStatus.CREATED)
    SiteJson addSite(@RequestBody NewSite site) {
        return SiteJson.of(sites.add(site.code(), site.name(), site.timeZone(), false));
    }
}
