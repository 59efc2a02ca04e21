package org.cellbench.service.vehicles;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.fleet.FleetList;
import org.cellbench.service.fleet.FleetRow;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.results.CrankingResult;
import org.cellbench.service.results.RunView;
import org.cellbench.service.results.RunViews;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** A vehicle's batteries with their standings and their latest tests, for its page and its report. */
@Service
public record PackView(Vehicles vehicles, FleetList fleet, RunViews runs) {

    /** {@code test} is null if the battery has no cranking verdict. */
    public record Line(
            Battery battery, FleetRow standing, @Nullable RunView test) {
        public Cell verdict() {
            return test == null
                    ? Cell.EMPTY
                    : test.summary()
                            .noted(Formats.date(test.run().startedAt(), standing.timeZone()) + " · " + test.origin())
                            .linkedTo("/runs/" + test.run().id());
        }

        public Cell cca() {
            return Cell.number(standing.ccaEstimate(), 0, "A")
                    .noted(standing.ccaShare() == null ? null : Formats.wholePercent(standing.ccaShare()));
        }

        public Cell restVolts() {
            return Cell.number(
                    Optional.ofNullable(test)
                            .map(RunView::cranking)
                            .map(CrankingResult::restVolts)
                            .orElse(null),
                    2,
                    "V");
        }
    }

    public List<Line> of(Vehicle vehicle) {
        List<Battery> batteries = vehicles.batteriesOf(vehicle);
        Map<String, FleetRow> standings =
                fleet.of(batteries).stream().collect(Collectors.toMap(FleetRow::tag, row -> row));
        Map<Long, RunView> tests =
                runs
                        .withIds(standings.values().stream()
                                .flatMap(row -> Stream.ofNullable(row.runId()))
                                .toList())
                        .stream()
                        .collect(Collectors.toMap(view -> view.run().id(), view -> view));
        return batteries.stream()
                .flatMap(battery -> Stream.ofNullable(standings.get(battery.tag()))
                        .map(row -> new Line(battery, row, row.runId() == null ? null : tests.get(row.runId()))))
                .toList();
    }
}
