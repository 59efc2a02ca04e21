package org.cellbench.service.batterypage;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.Measurement;
import org.cellbench.service.results.Measurements;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.web.Chart;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Lays the voltage curves of a battery's runs over each other, from the moment that each one's current began. */
@Service
record CurveOverlays(Measurements measurements, RunViews runs) {
    static final int MAX_CURVES = 6;

    private static final int RUNS_OFFERED = 24;
    private static final int USUAL_CURVES = 4;
    private static final int DRAWN_SAMPLES = 400;
    private static final double ONSET_SHARE_OF_PEAK = 0.1;
    private static final List<Procedure> COMPARED =
            List.of(Procedure.LOAD_TEST, Procedure.CAPACITY_TEST, Procedure.CHARGE, Procedure.PULSE_TEST);

    /** {@code procedures} lists those of which the battery has at least two runs. */
    record Overlay(
            Procedure procedure,
            List<Procedure> procedures,
            List<Measurement> offered,
            List<Long> chosen,
            Chart chart) {}

    /** If no runs are chosen, it picks a few that are spread over the battery's life. */
    Optional<Overlay> of(Battery battery, @Nullable Procedure wanted, List<Long> wantedRuns) {
        Map<Procedure, List<Measurement>> byProcedure =
                Measurements.measuredOrSimulated(measurements.of(List.of(battery.id()))).stream()
                        .filter(each -> each.completed()
                                && each.hasSamples()
                                && each.procedure() != null
                                && each.verdict() != Verdict.INVALID)
                        .collect(Collectors.groupingBy(each -> requireNonNull(each.procedure())));
        List<Procedure> procedures = COMPARED.stream()
                .filter(each -> byProcedure.getOrDefault(each, List.of()).size() >= 2)
                .toList();
        if (procedures.isEmpty()) {
            return Optional.empty();
        }
        Procedure procedure = wanted != null && procedures.contains(wanted) ? wanted : procedures.get(0);
        List<Measurement> offered = spread(requireNonNull(byProcedure.get(procedure)), RUNS_OFFERED);
        List<Measurement> chosen = offered.stream()
                .filter(each -> wantedRuns.contains(each.runId()))
                .limit(MAX_CURVES)
                .toList();
        if (chosen.isEmpty()) {
            chosen = spread(offered, USUAL_CURVES);
        }
        return Optional.of(new Overlay(
                procedure,
                procedures,
                offered,
                chosen.stream().map(Measurement::runId).toList(),
                chart(procedure, chosen, battery.site().zone())));
    }

    /** Picks evenly spaced items, including the first and the last. */
    private static <T> List<T> spread(List<T> all, int most) {
        return all.size() <= most
                ? all
                : IntStream.range(0, most)
                        .mapToObj(i -> all.get(i * (all.size() - 1) / (most - 1)))
                        .toList();
    }

    private Chart chart(Procedure procedure, List<Measurement> chosen, ZoneId zone) {
        boolean brief = procedure == Procedure.LOAD_TEST || procedure == Procedure.PULSE_TEST;
        List<Chart.Series> series = new ArrayList<>();
        for (Measurement run : chosen) {
            Curve curve = runs.curve(run.runId());
            double leastAmps = ONSET_SHARE_OF_PEAK * curve.peakAmps();
            double onsetS = curve.samples().stream()
                    .filter(sample -> Math.abs(sample.amps()) >= leastAmps)
                    .mapToDouble(Sample::timeS)
                    .findFirst()
                    .orElse(0);
            // The newest comes first, and so gets the solid line.
            series.add(
                    0,
                    Chart.Series.of(
                            Formats.dateTime(run.at(), zone),
                            Chart.Style.LINE,
                            curve.thinned(DRAWN_SAMPLES).samples(),
                            sample -> (sample.timeS() - onsetS) / (brief ? 1 : 60),
                            Sample::volts));
        }
        return new Chart(Messages.of("label.time"), brief ? "s" : "min", "V", 2, series);
    }
}
