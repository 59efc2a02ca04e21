package org.cellbench.service.vehicles;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.cellbench.diagnostics.fleet.Health;
import org.cellbench.diagnostics.vehicles.Wiring;
import org.cellbench.service.fleet.FleetList;
import org.cellbench.service.fleet.FleetRow;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Each route that names an asset takes {@code site}, in case several sites have one of that name. */
@RestController
@RequestMapping("/api/v1")
@RequiresRole(Role.VIEWER)
record VehicleApi(
        Vehicles vehicles,
        VehicleList list,
        FleetList fleet,
        Breakdowns breakdowns,
        VehicleHistory history,
        Replacements replacements) {

    /** A list leaves out {@code batteries}. */
    record AssetJson(
            long id,
            String name,
            String site,
            @Nullable Integer volts,
            @Nullable String wiring,
            VehicleTask task,
            String nextAction,
            Health health,
            @Nullable Instant dueAt,
            List<Vehicle.Finding> findings,
            boolean simulated,
            int batteryCount,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            List<FleetRow> batteries) {

        static AssetJson of(Vehicle vehicle, @Nullable List<FleetRow> batteries) {
            Wiring wiring = vehicle.wiring();
            return new AssetJson(
                    vehicle.id(),
                    vehicle.name(),
                    vehicle.site(),
                    vehicle.volts(),
                    wiring == null ? null : wiring.name().toLowerCase(Locale.ROOT),
                    vehicle.task(),
                    vehicle.nextAction(),
                    vehicle.health(),
                    vehicle.dueAt(),
                    vehicle.findingTexts(),
                    vehicle.simulated(),
                    vehicle.batteries(),
                    batteries);
        }
    }

    record ReplacementInput(@Nullable String tag, @Nullable String on) {}

    @GetMapping("/assets")
    @Listed(VehicleList.class)
    Listing<AssetJson> listAssets(ListQuery query) {
        return list.listing(query).map(vehicle -> AssetJson.of(vehicle, null));
    }

    @PostMapping("/assets")
    @RequiresRole(Role.TECHNICIAN)
    @ResponseStatus(HttpStatus.CREATED)
    AssetJson addAsset(@RequestBody VehicleInput input) {
        return whole(vehicles.add(input));
    }

    @GetMapping("/assets/{name}")
    AssetJson asset(@PathVariable String name, @RequestParam(required = false) @Nullable String site) {
        return whole(vehicles.named(name, site));
    }

    @PutMapping("/assets/{name}")
    @RequiresRole(Role.TECHNICIAN)
    AssetJson correctAsset(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String site,
            @RequestBody VehicleInput input) {
        return whole(vehicles.correct(vehicles.named(name, site), input));
    }

    @GetMapping("/assets/{name}/history")
    Listing<VehicleHistory.VehicleEvent> assetHistory(
            @PathVariable String name, @RequestParam(required = false) @Nullable String site) {
        return Listing.whole(history.of(vehicles.named(name, site)));
    }

    @GetMapping("/assets/{name}/breakdowns")
    Listing<Breakdowns.Breakdown> listBreakdowns(
            @PathVariable String name, @RequestParam(required = false) @Nullable String site) {
        return Listing.whole(breakdowns.of(vehicles.named(name, site)));
    }

    @PostMapping("/assets/{name}/breakdowns")
    @RequiresRole(Role.TECHNICIAN)
    @ResponseStatus(HttpStatus.CREATED)
    AssetJson addBreakdown(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String site,
            @RequestBody Breakdowns.BreakdownInput input) {
        breakdowns.add(vehicles.named(name, site), input);
        return asset(name, site);
    }

    @DeleteMapping("/assets/{name}/breakdowns/{breakdown}")
    @RequiresRole(Role.TECHNICIAN)
    AssetJson removeBreakdown(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String site,
            @PathVariable long breakdown) {
        breakdowns.remove(vehicles.named(name, site), breakdown);
        return asset(name, site);
    }

    @PostMapping("/batteries/{tag}/replacement")
    @RequiresRole(Role.MANAGER)
    Replacements.Replaced replaceBattery(@PathVariable String tag, @RequestBody ReplacementInput input) {
        return replacements.replace(tag, input.tag(), input.on());
    }

    private AssetJson whole(Vehicle vehicle) {
        return AssetJson.of(vehicle, fleet.of(vehicles.batteriesOf(vehicle)));
    }
}
