package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.List;
import org.cellbench.diagnostics.Sample;
import org.cellbench.service.support.Flash;
import org.cellbench.service.testers.ChannelView;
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
    private static final int DRAWN_SAMPLES = 4_000;

    /** Columns, as uPlot takes them. */
    record CurveJson(List<Double> seconds, List<Double> volts, List<Double> amps) {}

    private final Runs runs;
    private final RunUpkeep upkeep;
    private final Calibrations calibrations;
    private final Clock clock;

    RunPages(Runs runs, RunUpkeep upkeep, Calibrations calibrations, Clock clock) {
        this.upkeep = upkeep;
        this.calibrations = calibrations;
        this.runs = runs;
        this.clock = clock;
    }

    @GetMapping("/runs/{id}")
    String run(@PathVariable long id, Model model) {
        RunView view = runs.require(id);
        Run run = view.run();
        model.addAttribute("view", view)
                .addAttribute("calibration", calibrations.behind(run))
                .addAttribute(
                        "channel", ChannelView.of(run.tester(), requireNonNullElse(run.channel(), 0), clock.instant()));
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
        List<Sample> samples = runs.curve(id).thinned(DRAWN_SAMPLES).samples();
        return new CurveJson(
                samples.stream().map(Sample::timeS).toList(),
                samples.stream().map(Sample::volts).toList(),
                samples.stream().map(Sample::amps).toList());
    }
}
