package org.cellbench.service.ccafactor;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.FactorFit;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.CcaFactors;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.web.Chart;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequiresRole(value = Role.MANAGER, everySite = true)
record FactorPages(CcaFactors factors) {
    private static final String PAGE = "/setup/cca-factor";

    /** The page shows simulated runs only while no measured run has a reading. */
    @GetMapping(PAGE)
    String fit(Model model) {
        boolean simulated = factors.readings(false).isEmpty()
                && factors.inForce(false).readings() == 0
                && !factors.readings(true).isEmpty();
        List<CcaFactors.Reading> readings = CcaFactors.newestOfEachBattery(factors.readings(simulated));
        Optional<FactorFit> fit = CcaFactors.fit(readings);
        CcaFactors.InForce inForce = factors.inForce(simulated);
        double k = fit.map(FactorFit::k).orElse(inForce.k());
        model.addAttribute("simulated", simulated)
                .addAttribute("inForce", inForce)
                .addAttribute("readings", readings)
                .addAttribute("fewest", FactorFit.FEWEST_READINGS)
                .addAttribute("fit", fit.orElse(null))
                .addAttribute("k", k)
                .addAttribute(
                        "chart",
                        new Chart(
                                Messages.of("ccaFactor.axis.trusted"),
                                "A",
                                "A",
                                0,
                                List.of(
                                        Chart.Series.of(
                                                Messages.of("ccaFactor.label.estimate"),
                                                Chart.Style.POINTS,
                                                readings,
                                                CcaFactors.Reading::trustedAmps,
                                                each -> k * each.unscaledAmps()),
                                        Chart.Series.of(
                                                Messages.of("ccaFactor.series.ideal"),
                                                Chart.Style.GUIDE,
                                                readings,
                                                CcaFactors.Reading::trustedAmps,
                                                CcaFactors.Reading::trustedAmps))));
        return "cca-factor";
    }

    @PostMapping(PAGE)
    String adopt(@RequestParam boolean simulated, @RequestParam boolean fitted, RedirectAttributes flash) {
        return Flash.attempt(flash, "redirect:" + PAGE, () -> {
            if (fitted) {
                factors.adoptFit(simulated);
            } else {
                factors.restoreDefault(simulated);
            }
            return Messages.of(
                    "ccaFactor.adopt.done", factors.inForce(simulated).k());
        });
    }

    @PostMapping("/runs/{id}/trusted-cca")
    @RequiresRole(Role.TECHNICIAN)
    String enter(
            @PathVariable long id, @RequestParam String cca, @RequestParam String standard, RedirectAttributes flash) {
        return Flash.save(
                flash,
                "redirect:/runs/{id}",
                cca.isBlank() ? "ccaReading.remove.done" : "ccaReading.save.done",
                () -> factors.enter(id, FormValues.number("cca", cca, FieldUnit.CCA), standard));
    }
}
