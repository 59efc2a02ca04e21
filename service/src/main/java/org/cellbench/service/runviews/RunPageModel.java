package org.cellbench.service.runviews;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.analyses.AnalysisStore;
import org.cellbench.service.analyses.AnalysisView;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.commands.ChannelView;
import org.cellbench.service.models.ReferenceCurves;
import org.cellbench.service.models.RuntimeWarnings;
import org.cellbench.service.results.RunView;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.runs.Calibrations;
import org.cellbench.service.runs.Run;
import org.cellbench.service.samples.SampleStore;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.ui.Model;

/** Gives a page all that it shows of one run. */
@Component
public class RunPageModel {
    /** A current that would take longer than this is a sensor's offset. */
    private static final double LONGEST_DISCHARGE_HOURS = 200;

    /** Minutes left in a discharge that is going on. */
    public record Live(Estimate estimate, ReferenceCurves.Basis basis, List<String> warnings) {}

    private final RunViews runs;
    private final Calibrations calibrations;
    private final ReferenceCurves references;
    private final AnalysisStore analyses;
    private final SampleStore samples;

    RunPageModel(
            RunViews runs,
            Calibrations calibrations,
            ReferenceCurves references,
            AnalysisStore analyses,
            SampleStore samples) {
        this.runs = runs;
        this.calibrations = calibrations;
        this.references = references;
        this.analyses = analyses;
        this.samples = samples;
    }

    public void addTo(Model model, RunView view, @Nullable ChannelView channel) {
        Run run = view.run();
        model.addAttribute("view", view).addAttribute("calibration", calibrations.behind(run));
        if (view.open()) {
            model.addAttribute("left", minutesLeft(view, channel).orElse(null));
        } else if (!view.loadTest() && !view.calibration()) {
            model.addAttribute(
                            "analysis",
                            runs.analysis(run).map(AnalysisView::new).orElse(null))
                    .addAttribute("mayBeReference", analyses.hasCurves(run));
        }
    }

    /** From the status if the tester gives one, else from the latest sample, so any make of tester gets it. */
    public Optional<Live> minutesLeft(RunView view, @Nullable ChannelView channel) {
        Run run = view.run();
        Battery battery = run.battery();
        if (!view.open() || run.procedure() != Procedure.CAPACITY_TEST || battery == null) {
            return Optional.empty();
        }
        TesterStatus.Channel status = channel != null && view.isLiveOn(channel) ? channel.status() : null;
        Optional<Sample> now = status != null && status.mv() != null && status.ma() != null
                ? Optional.of(new Sample(0, status.mv() / 1000.0, status.ma() / 1000.0, Double.NaN))
                : samples.latest(run);
        Double usedAh = Optional.ofNullable(status)
                .map(TesterStatus.Channel::run)
                .map(TesterStatus.Progress::mah)
                .map(mah -> Math.abs(mah) / 1000.0)
                .orElse(null);
        double cutoffVolts = requireNonNullElse(
                run.params().units(Params.CUTOFF_MV), battery.rating().cutoffVolts());
        return now.filter(sample -> -sample.amps() > battery.rating().approximateAh() / LONGEST_DISCHARGE_HOURS)
                .flatMap(sample -> references
                        .forBattery(battery, run.simulated(), cutoffVolts)
                        .map(basis -> {
                            Estimate estimate = basis.model().at(-sample.amps(), sample.volts(), usedAh);
                            return new Live(estimate, basis, RuntimeWarnings.of(basis.model(), List.of(estimate)));
                        }));
    }
}
