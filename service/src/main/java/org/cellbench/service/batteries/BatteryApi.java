package org.cellbench.service.batteries;

import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.support.Formats;
import org.cellbench.service.support.Listing;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/batteries")
class BatteryApi {
    record BatteryJson(
            String tag,
            String site,
            String chemistry,
            int cells,
            double ratedAh,
            @Nullable Integer ratedCca,
            @Nullable CcaStandard ccaStandard,
            @Nullable String notes,
            @Nullable String model,
            boolean simulated,
            Instant createdAt) {
        static BatteryJson of(Battery battery) {
            Rating rating = battery.rating();
            return new BatteryJson(
                    battery.tag(),
                    battery.site().code(),
                    rating.chemistry().code(),
                    rating.cells(),
                    rating.ratedAh(),
                    rating.ratedCca(),
                    rating.ccaStandard(),
                    battery.notes(),
                    battery.model(),
                    battery.simulated(),
                    battery.createdAt());
        }
    }

    private final Batteries batteries;

    BatteryApi(Batteries batteries) {
        this.batteries = batteries;
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    BatteryJson registerBattery(@RequestBody BatteryInput input, HttpServletResponse response) {
        Battery battery = batteries.register(input, false);
        response.setHeader(HttpHeaders.LOCATION, "/api/v1" + Formats.batteryPath(battery.tag()));
        return BatteryJson.of(battery);
    }

    @GetMapping
    Listing<BatteryJson> listBatteries(
            @RequestParam(required = false) @Nullable String cursor,
            @RequestParam(defaultValue = "" + Listing.DEFAULT_SIZE) int limit) {
        return batteries.list(cursor, limit).map(BatteryJson::of);
    }

    @GetMapping("/{tag}")
    BatteryJson battery(@PathVariable String tag) {
        return BatteryJson.of(batteries.require(tag));
    }

    @PutMapping("/{tag}")
    BatteryJson correctBattery(@PathVariable String tag, @RequestBody BatteryInput input) {
        return BatteryJson.of(batteries.correct(tag, input));
    }
}
