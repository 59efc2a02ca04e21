package org.cellbench.service.ccafactor;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.cellbench.diagnostics.cranking.FactorFit;
import org.cellbench.service.results.CcaFactors;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@RequiresRole(Role.TECHNICIAN)
record FactorApi(CcaFactors factors) {
    record TrustedReading(@Nullable Double cca, @Nullable String standard) {}

    /** {@code fit} is null until enough batteries have a reading. */
    record FactorJson(CcaFactors.InForce inForce, @Nullable FactorFit fit, List<CcaFactors.Reading> readings) {}

    @PutMapping("/runs/{id}/trusted-cca")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void enterTrustedCca(@PathVariable long id, @RequestBody TrustedReading reading) {
        factors.enter(id, requireNonNullElse(reading.cca(), Double.NaN), reading.standard());
    }

    @DeleteMapping("/runs/{id}/trusted-cca")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeTrustedCca(@PathVariable long id) {
        factors.enter(id, null, null);
    }

    @GetMapping("/cca-factor")
    @RequiresRole(value = Role.MANAGER, everySite = true)
    FactorJson factor(@RequestParam(defaultValue = "false") boolean simulated) {
        List<CcaFactors.Reading> readings = factors.readings(simulated);
        return new FactorJson(
                factors.inForce(simulated), CcaFactors.fit(readings).orElse(null), readings);
    }

    @PutMapping("/cca-factor")
    @RequiresRole(value = Role.MANAGER, everySite = true)
    FactorJson adoptFittedFactor(@RequestParam(defaultValue = "false") boolean simulated) {
        factors.adoptFit(simulated);
        return factor(simulated);
    }

    @DeleteMapping("/cca-factor")
    @RequiresRole(value = Role.MANAGER, everySite = true)
    FactorJson restoreDefaultFactor(@RequestParam(defaultValue = "false") boolean simulated) {
        factors.restoreDefault(simulated);
        return factor(simulated);
    }
}
