package org.cellbench.diagnostics.capacity;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.Rating;

/**
 * The discharge that a label promises.
 *
 * @param inReserveMinutes whether the label states it as minutes at 25 A
 */
public record RatedDischarge(double ah, double hours, double endVoltsPerCell, boolean inReserveMinutes) {
    private static final List<Double> STATIONARY_HOURS = List.of(8.0, 10.0, 20.0);

    public double amps() {
        return ah / hours;
    }

    /** The one that a test at this current is held against; empty if the label has neither Ah nor reserve minutes. */
    public static Optional<RatedDischarge> nearest(Rating rating, double testAmps) {
        return possible(rating, testAmps).stream().findFirst();
    }

    /** Several where the label's hours are not known, with the nearest to the test's current first. */
    static List<RatedDischarge> possible(Rating rating, double testAmps) {
        double usualEndVolts = rating.chemistry().cutoffVoltsPerCell();
        List<RatedDischarge> all = new ArrayList<>();
        if (rating.hasAh()) {
            double endVolts = requireNonNullElse(rating.endVoltsPerCell(), usualEndVolts);
            possibleHours(rating)
                    .forEach(hours -> all.add(new RatedDischarge(rating.ratedAh(), hours, endVolts, false)));
        }
        if (rating.reserveMinutes() != null) {
            double hours = rating.reserveMinutes() / 60;
            all.add(new RatedDischarge(Rating.RESERVE_AMPS * hours, hours, usualEndVolts, true));
        }
        all.sort(Comparator.comparingDouble(each -> Math.abs(Math.log(testAmps / each.amps()))));
        // A label with both makes two promises, and a test can check only the nearer.
        return rating.reserveMinutes() != null ? all.subList(0, 1) : all;
    }

    private static List<Double> possibleHours(Rating rating) {
        if (rating.ratedHours() != null) {
            return List.of(rating.ratedHours());
        }
        return mayBeStationary(rating)
                ? STATIONARY_HOURS
                : List.of(CellFacts.of(rating.chemistry()).ratedHours());
    }

    /** Such labels differ in their hours and their end voltage, as those with CCA or reserve minutes do not. */
    static boolean mayBeStationary(Rating rating) {
        return rating.chemistry().isLeadAcid() && rating.ratedCca() == null && rating.reserveMinutes() == null;
    }
}
