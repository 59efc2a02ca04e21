package org.cellbench.service.standings;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.TradeTables;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.diagnostics.fleet.Evidence;
import org.cellbench.diagnostics.fleet.RetestRule;
import org.cellbench.diagnostics.trends.Forecast;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.results.Measurement;
import org.jspecify.annotations.Nullable;

/** Works out one battery's row of the table {@code standing}. */
record StandingCalculation(
        Battery battery,
        List<Measurement> history,
        List<Trend> trends,
        @Nullable CellState cell) {
    /** Returns the row, keyed by column. */
    Map<String, @Nullable Object> row(RetestRule rule) {
        Optional<Measurement> cranking = last(each -> each.verdict() != null && each.verdict() != Verdict.INVALID);
        Optional<Measurement> capacity = last(each -> each.capacityVerdict() != null);
        Evidence evidence = evidence(cranking, capacity);
        Optional<Double> low = cranking.map(Measurement::ccaLow);
        Optional<Double> high = cranking.map(Measurement::ccaHigh);
        Optional<Double> estimate = cranking.map(Measurement::ccaEstimate);

        Map<String, @Nullable Object> row = new TreeMap<>();
        row.put("battery_id", battery.id());
        addRecord(row);
        row.put("task", evidence.cause().task().name());
        row.put("cause", evidence.cause().name());
        row.put("health", evidence.health().name());
        row.put("simulated", battery.simulated());
        row.put("tested_at", timestamp(evidence.testedAt()));
        row.put("due_at", timestamp(evidence.retestAt(rule)));
        row.put("run_id", cranking.map(Measurement::runId).orElse(null));
        row.put("verdict", Objects.toString(evidence.verdict(), null));
        row.put("cca_estimate", estimate.orElse(null));
        row.put("cca_share", ofRating(estimate));
        row.put("cca_low_share", ofRating(low));
        row.put("cca_high_share", ofRating(high));
        row.put("capacity_run_id", capacity.map(Measurement::runId).orElse(null));
        row.put("capacity_verdict", Objects.toString(evidence.capacity(), null));
        row.put("capacity_share", capacity.map(Measurement::capacityShare).orElse(null));
        row.put("loss_per_year", ofRating(ccaLossPerYear()));
        addForecast(row, evidence.testedAt());
        return row;
    }

    /** Copies the fields that fleet lists filter and sort by. */
    private void addRecord(Map<String, @Nullable Object> row) {
        row.put("tag_key", battery.tagKey());
        row.put("site_id", battery.site().id());
        row.put("asset", battery.assetName());
        row.put("cell", cell == null ? null : cell.standing().name());
        row.put("make", battery.make());
        row.put("model", battery.model());
        row.put("model_key", battery.modelKey());
        row.put("installed_on", battery.installedOn());
        row.put("retired", battery.retirement() != null);
        // Most 6 and 24 V batteries that state no CCA are not starter batteries.
        Rating rating = battery.rating();
        row.put("starter", rating.suitsLoadTest() && (rating.cells() == 6 || rating.ratedCca() != null));
    }

    private Evidence evidence(Optional<Measurement> cranking, Optional<Measurement> capacity) {
        Optional<Instant> readAt = Optional.ofNullable(cell)
                .filter(state -> state.standing() != CellState.Standing.UNKNOWN)
                .flatMap(state -> state.comparisons().stream().findFirst())
                .map(newest -> newest.reading().at());
        Optional<Instant> foundLowAt = Optional.ofNullable(cell)
                .filter(CellState::callsForCharge)
                .map(CellState::voltage)
                .map(volts -> volts.reading().at());
        Instant chargeWantedAt =
                latest(cranking.map(Measurement::at), foundLowAt).orElse(Instant.MAX);
        Optional<Instant> testedAt =
                latest(latest(cranking.map(Measurement::at), capacity.map(Measurement::at)), readAt);
        return new Evidence(
                cranking.map(Measurement::verdict).orElse(null),
                cranking.map(Measurement::loadTestRestVolts)
                        .map(volts -> TradeTables.asFloodedRestVolts(volts, battery.rating()))
                        .orElse(null),
                capacity.map(Measurement::capacityVerdict).orElse(null),
                cell,
                last(each -> each.procedure() == Procedure.CHARGE
                                && each.completed()
                                && !each.at().isBefore(chargeWantedAt))
                        .isPresent(),
                last(each -> each.verdict() != null)
                        .filter(each ->
                                each.verdict() == Verdict.INVALID && !each.at().isBefore(testedAt.orElse(Instant.MIN)))
                        .isPresent(),
                testedAt.orElse(null));
    }

    /** The figure that reaches its limit first ends the battery's life. Resistance counts only for a bank's cell. */
    private void addForecast(Map<String, @Nullable Object> row, @Nullable Instant testedAt) {
        List<Forecast> forecasts = trends.stream()
                .filter(trend -> cell != null || !trend.figure().rises())
                .flatMap(trend -> Stream.ofNullable(trend.forecast()))
                .filter(forecast -> forecast.outlook() != Forecast.Outlook.TOO_LITTLE_HISTORY)
                .toList();
        Instant reachedAt =
                forecasts.stream().anyMatch(each -> each.outlook() == Forecast.Outlook.PAST_LIMIT) ? testedAt : null;
        row.put("has_forecast", !forecasts.isEmpty());
        row.put("limit_earliest", timestamp(reachedAt != null ? reachedAt : first(forecasts, Forecast::earliest)));
        row.put("limit_likely", timestamp(reachedAt != null ? reachedAt : first(forecasts, Forecast::likely)));
        row.put("limit_latest", timestamp(first(forecasts, Forecast::latest)));
    }

    private Optional<Double> ccaLossPerYear() {
        return trends.stream()
                .filter(trend -> trend.figure() == Trend.Figure.CCA)
                .findFirst()
                .flatMap(trend -> Forecast.changePerYear(trend.points().stream()
                        .map(point -> new Forecast.Point(point.at(), point.value()))
                        .toList()))
                .map(change -> -change);
    }

    private @Nullable Double ofRating(Optional<Double> amps) {
        Double ratedCca = battery.rating().saeCca();
        return ratedCca == null ? null : amps.map(value -> value / ratedCca).orElse(null);
    }

    private Optional<Measurement> last(Predicate<Measurement> wanted) {
        return history.stream().filter(wanted).reduce((earlier, later) -> later);
    }

    private static @Nullable Instant first(List<Forecast> forecasts, Function<Forecast, @Nullable Instant> date) {
        return forecasts.stream()
                .flatMap(each -> Stream.ofNullable(date.apply(each)))
                .min(Instant::compareTo)
                .orElse(null);
    }

    private static Optional<Instant> latest(Optional<Instant> one, Optional<Instant> other) {
        return Stream.concat(one.stream(), other.stream()).max(Instant::compareTo);
    }

    private static @Nullable Timestamp timestamp(@Nullable Instant time) {
        return time == null ? null : Timestamp.from(time);
    }
}
