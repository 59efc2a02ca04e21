package org.cellbench.diagnostics.trends;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * When a straight line through a battery's history crosses its limit. The range is where the line's 90 % confidence
 * band does.
 *
 * @param perYear the line's slope; null with too little history
 * @param likely where the line itself crosses; null if that is past the horizon
 * @param latest null if the band is still short of the limit at the horizon
 * @param horizon how far it looked
 */
public record Forecast(
        Outlook outlook,
        @Nullable Double perYear,
        @Nullable Instant earliest,
        @Nullable Instant likely,
        @Nullable Instant latest,
        @Nullable Instant horizon) {
    public static final int FEWEST_DAYS_TESTED = 4;
    public static final int SHORTEST_HISTORY_DAYS = 90;

    private static final double DAYS_PER_YEAR = 365.25;
    private static final double CONFIDENCE = 0.9;
    private static final int HORIZON_IN_HISTORIES = 3;
    private static final int FURTHEST_DAYS = 5 * 365;
    /** No test repeats better than this, however neatly a few points happen to line up. */
    private static final double LEAST_SCATTER_SHARE = 0.015;

    public enum Outlook {
        TOO_LITTLE_HISTORY,
        /** The latest measurement is beyond the limit. */
        PAST_LIMIT,
        /** Any worsening is within the scatter. */
        STEADY,
        /** It worsens, but the whole band stays short of the limit up to the horizon. */
        BEYOND_HORIZON,
        /** There is an earliest date, but no latest. */
        OPEN_ENDED,
        CROSSES
    }

    public record Point(Instant at, double value) {}

    /** {@code history} is oldest first. {@code rising} is whether worse means higher. */
    public static Forecast of(List<Point> history, double limit, boolean rising) {
        double worse = rising ? 1 : -1;
        if (!history.isEmpty() && worse * (history.get(history.size() - 1).value() - limit) > 0) {
            return new Forecast(Outlook.PAST_LIMIT, null, null, null, null, null);
        }
        NavigableMap<Long, Double> byDay = byDay(history);
        SimpleRegression line = line(byDay).orElse(null);
        if (line == null) {
            return new Forecast(Outlook.TOO_LITTLE_HISTORY, null, null, null, null, null);
        }
        double meanDay = byDay.keySet().stream().mapToLong(day -> day).average().orElseThrow();
        double scatter =
                Math.max(Math.sqrt(line.getMeanSquareError()), LEAST_SCATTER_SHARE * Math.abs(line.predict(meanDay)));
        double spread =
                new TDistribution(line.getN() - 2.0).inverseCumulativeProbability((1 + CONFIDENCE) / 2) * scatter;
        double perYear = line.getSlope() * DAYS_PER_YEAR;
        if (worse * line.getSlope() <= spread / Math.sqrt(line.getXSumSquares())) {
            return new Forecast(Outlook.STEADY, perYear, null, null, null, null);
        }
        long horizonDay =
                byDay.lastKey() + Math.min(FURTHEST_DAYS, HORIZON_IN_HISTORIES * (byDay.lastKey() - byDay.firstKey()));
        IntFunction<Optional<Instant>> crossing = bands -> LongStream.rangeClosed(byDay.lastKey() + 1, horizonDay)
                .filter(day -> worse * (line.predict((double) day) - limit)
                                + bands
                                        * spread
                                        * Math.sqrt(
                                                1.0 / line.getN() + Math.pow(day - meanDay, 2) / line.getXSumSquares())
                        >= 0)
                .mapToObj(Forecast::startOf)
                .findFirst();
        Instant earliest = crossing.apply(1).orElse(null);
        Instant latest = crossing.apply(-1).orElse(null);
        Outlook outlook =
                earliest == null ? Outlook.BEYOND_HORIZON : latest == null ? Outlook.OPEN_ENDED : Outlook.CROSSES;
        return new Forecast(outlook, perYear, earliest, crossing.apply(0).orElse(null), latest, startOf(horizonDay));
    }

    /** The line's slope alone, whatever the limit; empty with too little history. */
    public static Optional<Double> changePerYear(List<Point> history) {
        return line(byDay(history)).map(line -> line.getSlope() * DAYS_PER_YEAR);
    }

    /** Tests of one day repeat one state, and would make the line look surer than it is. */
    private static NavigableMap<Long, Double> byDay(List<Point> history) {
        return history.stream()
                .collect(Collectors.groupingBy(
                        point -> ChronoUnit.DAYS.between(Instant.EPOCH, point.at()),
                        TreeMap::new,
                        Collectors.averagingDouble(Point::value)));
    }

    private static Optional<SimpleRegression> line(NavigableMap<Long, Double> byDay) {
        if (byDay.size() < FEWEST_DAYS_TESTED || byDay.lastKey() - byDay.firstKey() < SHORTEST_HISTORY_DAYS) {
            return Optional.empty();
        }
        SimpleRegression line = new SimpleRegression();
        byDay.forEach((day, value) -> line.addData(day, value));
        return Optional.of(line);
    }

    private static Instant startOf(long day) {
        return Instant.EPOCH.plus(Duration.ofDays(day));
    }
}
