package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.service.support.Flash;
import org.cellbench.service.testers.ChannelView;
import org.cellbench.service.testers.Tester;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
class RunPages {

    private final Runs runs;
    private final RunUpkeep upkeep;

    private final RunDetails details;
    private final CcaFactors factors;
    private final Clock clock;

    RunPages(Runs runs, RunUpkeep upkeep, RunDetails details, CcaFactors factors, Clock clock) {
        this.details = details;
        this.factors = factors;
        this.upkeep = upkeep;

        this.runs = runs;
        this.clock = clock;
    }

    @GetMapping("/runs/{id}")
    String run(@PathVariable long id, Model model) {
        RunView view = runs.require(id);
        Tester tester = view.run().tester();
        ChannelView channel = tester == null
                ? null
                : ChannelView.of(tester, requireNonNullElse(view.run().channel(), 0), clock.instant());
        details.addTo(model, view, channel);
        model.addAttribute("channel", channel)
                .addAttribute("ccaStandards", CcaStandard.values())
                .addAttribute("trustedCca", factors.trustedCca(id).orElse(null));
        return "run";
    }

    @PostMapping("/runs/{id}/battery")
    String nameBattery(@PathVariable long id, @RequestParam String tag, RedirectAttributes flash) {
        return Flash.attempt(flash, "redirect:/runs/{id}", () -> {
            upkeep.assign(id, tag);
            return "Saved.";
        });
    }

    @GetMapping("/runs/{id}/curve.json")
    @ResponseBody
    CurveJson curve(@PathVariable long id) {
        return CurveJson.of(runs.curve(id));
    }
}
