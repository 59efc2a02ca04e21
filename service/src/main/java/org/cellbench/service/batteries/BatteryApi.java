package org.cellbench.service.batteries;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.time.LocalDate;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/batteries")
@RequiresRole(Role.VIEWER)
record BatteryApi(Batteries batteries, InventoryList inventory, Fittings fittings) {
    record BatteryJson(
            String tag,
            String site,
            String chemistry,
            int cells,
            @Nullable Double ratedAh,
            @Nullable Integer ratedCca,
            @Nullable CcaStandard ccaStandard,
            @Nullable Double ratedHours,
            @Nullable Double endVoltsPerCell,
            @Nullable Double reserveMinutes,
            @Nullable String notes,
            @Nullable String model,
            @Nullable String make,
            @Nullable String asset,
            @Nullable LocalDate installedOn,
            @Nullable Integer warrantyMonths,
            @Nullable LocalDate warrantyUntil,
            String status,
            @Nullable Double price,
            @Nullable Retirement retirement,
            boolean simulated,
            Instant createdAt,
            String version) {
        static BatteryJson of(Battery battery) {
            Rating rating = battery.rating();
            return new BatteryJson(
                    battery.tag(),
                    battery.site().code(),
                    rating.chemistry().code(),
                    rating.cells(),
                    rating.statedAh(),
                    rating.ratedCca(),
                    rating.ccaStandard(),
                    rating.ratedHours(),
                    rating.endVoltsPerCell(),
                    rating.reserveMinutes(),
                    battery.notes(),
                    battery.model(),
                    battery.make(),
                    battery.assetName(),
                    battery.installedOn(),
                    battery.warrantyMonths(),
                    battery.warrantyUntil(),
                    battery.retirement() != null
                            ? BatteryStatus.RETIRED
                            : battery.status().wireName(),
                    battery.price(),
                    battery.retirement(),
                    battery.simulated(),
                    battery.createdAt(),
                    battery.version());
        }
    }

    /** If {@code version} is given, the correction is refused when the battery has changed since. */
    record CorrectionInput(
            @JsonUnwrapped BatteryInput battery, @Nullable String version) {}

    record RetirementInput(@Nullable String on, @Nullable String because) {}

    @PostMapping
    @RequiresRole(Role.TECHNICIAN)
    @ResponseStatus(HttpStatus.CREATED)
    BatteryJson registerBattery(@RequestBody BatteryInput input, HttpServletResponse response) {
        Battery battery = batteries.register(input, false);
        response.setHeader(HttpHeaders.LOCATION, "/api/v1" + Formats.batteryPath(battery.tag()));
        return BatteryJson.of(battery);
    }

    @GetMapping
    @Listed(InventoryList.class)
    Listing<BatteryJson> listBatteries(ListQuery query) {
        return (query.isPlain() ? batteries.list(query.cursor(), query.limit()) : inventory.listing(query))
                .map(BatteryJson::of);
    }

    @GetMapping("/{tag}/assets")
    Listing<Fittings.Fitting> listAssetsServed(@PathVariable String tag) {
        return Listing.whole(fittings.of(batteries.require(tag)));
    }

    @PutMapping("/{tag}/retirement")
    @RequiresRole(Role.MANAGER)
    BatteryJson retireBattery(@PathVariable String tag, @RequestBody RetirementInput input) {
        return BatteryJson.of(batteries.retire(tag, input.on(), input.because()));
    }

    @DeleteMapping("/{tag}/retirement")
    @RequiresRole(Role.MANAGER)
    BatteryJson reinstateBattery(@PathVariable String tag) {
        return BatteryJson.of(batteries.reinstate(tag));
    }

    @GetMapping("/{tag}")
    BatteryJson battery(@PathVariable String tag) {
        return BatteryJson.of(batteries.require(tag));
    }

    @PutMapping("/{tag}")
    @RequiresRole(Role.TECHNICIAN)
    BatteryJson correctBattery(@PathVariable String tag, @RequestBody CorrectionInput input) {
        return BatteryJson.of(batteries.correct(tag, input.battery(), input.version()));
    }
}
