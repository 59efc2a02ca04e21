package org.cellbench.diagnostics.segments;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A charge and a discharge between the same two states, in either order.
 *
 * @param ocvVolts from empty to full in twentieths: the mean of the two curves, in which their losses roughly cancel
 */
public record Cycle(
        double dischargedAh,
        double chargedAh,
        double coulombicEfficiency,
        double energyEfficiency,
        double dischargeAmps,
        double chargeAmps,
        List<Double> ocvVolts) {

    private static final double SAME_VOLTAGE_SHARE = 0.02;
    /** Outside these, the two did not span the same states after all. */
    private static final double LEAST_EFFICIENCY = 0.6;

    private static final double MOST_EFFICIENCY = 1.05;

    /** At most one for each discharge. {@code segments} follow one another, and may come from several runs. */
    public static List<Cycle> allIn(List<Segment> segments) {
        List<Integer> loads = IntStream.range(0, segments.size())
                .filter(i -> segments.get(i).kind() != Kind.REST)
                .boxed()
                .toList();
        IntFunction<Optional<Segment>> load =
                n -> n >= 0 && n < loads.size() ? Optional.of(segments.get(loads.get(n))) : Optional.empty();
        List<Cycle> cycles = new ArrayList<>();
        for (int n = 0; n < loads.size(); n++) {
            int index = loads.get(n);
            Segment discharge = segments.get(index);
            if (discharge.kind() != Kind.DISCHARGE) {
                continue;
            }
            boolean emptiedAlikeBefore = load.apply(n - 2)
                    .filter(earlier -> earlier.kind() == Kind.DISCHARGE)
                    .filter(earlier -> Math.abs(earlier.endV() / discharge.endV() - 1) <= SAME_VOLTAGE_SHARE)
                    .isPresent();
            boolean beganFull = load.apply(n - 1).map(Segment::endsFull).orElse(false)
                    || (n == 0 && loads.size() > 1 && restsAlike(segments, index - 1, loads.get(1) + 1));
            Optional<Segment> refill = load.apply(n + 1).filter(next -> beganFull && next.endsFull());
            load.apply(n - 1)
                    .filter(unused -> emptiedAlikeBefore)
                    .flatMap(charge -> of(discharge, charge))
                    .or(() -> refill.flatMap(charge -> of(discharge, charge)))
                    .ifPresent(cycles::add);
        }
        return cycles;
    }

    /** With no rest after the charge to compare, its filling and the efficiency's bounds have to do. */
    private static boolean restsAlike(List<Segment> segments, int before, int after) {
        return before >= 0
                && (after >= segments.size()
                        || segments.get(after).kind() != Kind.REST
                        || segments.get(before).endV() >= segments.get(after).minV() * (1 - SAME_VOLTAGE_SHARE));
    }

    private static Optional<Cycle> of(Segment discharge, Segment charge) {
        double efficiency = discharge.ah() / charge.ah();
        if (charge.kind() != Kind.CHARGE
                || Stream.of(discharge, charge)
                        .anyMatch(each -> each.hasGaps() || each.profileV().isEmpty() || each.wh() == 0)
                || !(efficiency >= LEAST_EFFICIENCY && efficiency <= MOST_EFFICIENCY)) {
            return Optional.empty();
        }
        int last = charge.profileV().size() - 1;
        return Optional.of(new Cycle(
                discharge.ah(),
                charge.ah(),
                efficiency,
                discharge.wh() / charge.wh(),
                discharge.meanA(),
                charge.meanA(),
                IntStream.rangeClosed(0, last)
                        .mapToObj(i ->
                                (charge.profileV().get(i) + discharge.profileV().get(last - i)) / 2)
                        .toList()));
    }

    /** The slowest loses least, so its mean comes nearest to the open-circuit voltage. */
    public static Optional<Cycle> slowest(List<Cycle> cycles) {
        return cycles.stream().min(Comparator.comparingDouble(cycle -> cycle.dischargeAmps() + cycle.chargeAmps()));
    }
}
