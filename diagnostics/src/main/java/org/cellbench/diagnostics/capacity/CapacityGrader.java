package org.cellbench.diagnostics.capacity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.cellbench.diagnostics.LookupTable;
import org.cellbench.diagnostics.capacity.CapacityReason.Code;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.segments.Segment;
import org.jspecify.annotations.Nullable;

/** Judges capacity from a run's slowest whole discharge. A battery is never condemned on an assumption. */
public final class CapacityGrader {
    /** Stored with each result. Change it whenever the same curve could get another grade. */
    public static final String METHOD = "capacity-peukert/1";

    /** A tester stops on the cut-off, and a logger's last sample may lie a little above. */
    public static final double CUTOFF_MARGIN = 1.01;

    private static final double SHORTEST_S = 300;
    private static final double SLOWEST_RATE = 0.2;
    private static final double FASTEST_RATE = 25;
    private static final double SAME_RATE_SHARE = 0.1;
    private static final double FALL_SHARE = 0.1;
    private static final double SUSPECT_SHARE = 1.5;
    private static final double REFERENCE_C = 25;
    private static final double COLDEST_UNCORRECTED_C = 15;
    /** Lead-acid's change of capacity per degree, by the hours that the discharge took. */
    private static final LookupTable SHARE_PER_DEGREE =
            new LookupTable(new double[] {3, 10}, new double[] {0.01, 0.006});

    private static final double COLDEST_CORRECTED_C = -20;
    private static final double HOTTEST_CORRECTED_C = 45;

    /**
     * What is known besides the samples.
     *
     * @param earlier the battery's last verdict
     * @param cutShort the run was stopped, ended on a fault or fell silent
     */
    public record Background(@Nullable Capacity earlier, boolean cutShort, boolean messagesMissing) {
        public static final Background NONE = new Background(null, false, false);
    }

    private final Discharge discharge;
    private final Rating rating;
    private final CellFacts facts;
    private final CapacityLimits limits;
    private final Background background;
    private final List<CapacityReason> reasons = new ArrayList<>();

    private CapacityGrader(Discharge discharge, Rating rating, Background background, CapacityLimits limits) {
        this.discharge = discharge;
        this.rating = rating;
        this.facts = CellFacts.of(rating.chemistry());
        this.limits = limits;
        this.background = background;
    }

    /** Empty if there is no discharge of five minutes or more. */
    public static Optional<Capacity> grade(List<Segment> segments, Rating rating, Background background) {
        return grade(segments, rating, background, CapacityLimits.of(rating));
    }

    public static Optional<Capacity> grade(
            List<Segment> segments, Rating rating, Background background, CapacityLimits limits) {
        double fullVolts = CellFacts.of(rating.chemistry()).fullVolts() * rating.cells();
        List<Capacity> all = Discharge.allIn(segments, fullVolts, rating.ratedAh()).stream()
                .filter(each -> each.loadedS() >= SHORTEST_S)
                .map(each -> new CapacityGrader(each, rating, background, limits).judge())
                .toList();
        List<Capacity> judged =
                all.stream().filter(each -> each.correctedAh() != null).toList();
        double slowestAmps =
                judged.stream().mapToDouble(Capacity::meanAmps).min().orElse(0);
        return judged.stream()
                .filter(each -> each.meanAmps() <= slowestAmps * (1 + SAME_RATE_SHARE))
                .reduce((earlier, later) -> later)
                .or(() -> all.stream().max(Comparator.comparingDouble(Capacity::measuredAh)));
    }

    private Capacity judge() {
        double ratedAmps = rating.ratedAh() / facts.ratedHours();
        double rate = discharge.meanAmps() / ratedAmps;
        noteWhatIsLacking(rate, ratedAmps);
        if (!reasons.isEmpty()) {
            return atLeast();
        }
        double warmAh = discharge.ah() / temperatureFactor();
        DoubleUnaryOperator corrected = exponent -> warmAh * Math.pow(rate, exponent - 1);
        double ah = corrected.applyAsDouble(facts.exponent());
        double one = corrected.applyAsDouble(facts.leastExponent());
        double other = corrected.applyAsDouble(facts.mostExponent());
        if (Math.min(one, other) < limits.replaceShare() * rating.ratedAh()
                && Math.max(one, other) >= limits.goodShare() * rating.ratedAh()) {
            // The exponent alone would decide between good and worn out.
            reasons.add(Code.RATE_TOO_FAR.with(discharge.meanAmps(), ratedAmps));
            return atLeast();
        }
        // What it gave, it holds. Only a shortfall could be the fault of the conditions.
        if (ah < limits.goodShare() * rating.ratedAh() || hasFallen(ah)) {
            noteExcuses();
            if (!reasons.isEmpty()) {
                return atLeast();
            }
        }
        CapacityVerdict verdict = verdict(ah / rating.ratedAh(), Math.max(one, other) / rating.ratedAh());
        if (Math.abs(rate - 1) > SAME_RATE_SHARE / 2) {
            reasons.add(Code.RATE_CORRECTED.with(discharge.meanAmps(), ratedAmps, facts.exponent()));
        }
        noteCaveats();
        return new Capacity(
                verdict,
                List.copyOf(reasons),
                discharge.ah(),
                discharge.meanAmps(),
                ah,
                Math.min(one, other),
                Math.max(one, other),
                rating.ratedAh(),
                limits);
    }

    private void noteWhatIsLacking(double rate, double ratedAmps) {
        double cutoffVolts = rating.cutoffVolts();
        if (discharge.startVolts() > facts.highestVolts() * rating.cells() || discharge.startVolts() < cutoffVolts) {
            reasons.add(Code.WRONG_VOLTAGE.with(discharge.startVolts(), rating.cells()));
        } else if (discharge.endVolts() > cutoffVolts * CUTOFF_MARGIN) {
            reasons.add(Code.NOT_EMPTIED.with(discharge.endVolts(), cutoffVolts));
        }
        if (background.cutShort()) {
            reasons.add(Code.CUT_SHORT.with());
        }
        if (discharge.hasGaps() || background.messagesMissing()) {
            reasons.add(Code.GAPS.with());
        }
        if (rate < SLOWEST_RATE || rate > FASTEST_RATE) {
            reasons.add(Code.RATE_TOO_FAR.with(discharge.meanAmps(), ratedAmps));
        }
    }

    private void noteExcuses() {
        if (!discharge.afterFullCharge() && discharge.startVolts() < facts.fullVolts() * rating.cells()) {
            reasons.add(
                    discharge.before() == null
                            ? Code.START_UNKNOWN.with()
                            : Code.NOT_FULL.with(discharge.startVolts()));
        }
        Double tempC = discharge.tempC();
        if (tempC != null && tempC < (rating.chemistry().isLeadAcid() ? COLDEST_CORRECTED_C : COLDEST_UNCORRECTED_C)) {
            reasons.add(Code.TOO_COLD.with(tempC));
        }
    }

    private double temperatureFactor() {
        Double tempC = discharge.tempC();
        if (tempC == null || !rating.chemistry().isLeadAcid()) {
            return 1;
        }
        double boundedC = Math.max(COLDEST_CORRECTED_C, Math.min(HOTTEST_CORRECTED_C, tempC));
        return 1 + SHARE_PER_DEGREE.at(discharge.loadedS() / 3_600) * (boundedC - REFERENCE_C);
    }

    private boolean hasFallen(double ah) {
        return lostShare(ah) >= FALL_SHARE;
    }

    /** Between tests at different currents, the correction's own error could pass for a fall. */
    private double lostShare(double ah) {
        Capacity earlier = background.earlier();
        return earlier == null
                        || earlier.correctedAh() == null
                        || !Capacity.isLikeRate(earlier.meanAmps(), discharge.meanAmps())
                ? 0
                : (earlier.correctedAh() - ah) / rating.ratedAh();
    }

    private CapacityVerdict verdict(double share, double bestShare) {
        if (bestShare < limits.replaceShare()) {
            reasons.add(percent(Code.BEST_CASE_TOO_LOW, bestShare, limits.replaceShare()));
            return CapacityVerdict.REPLACE;
        }
        boolean good = share >= limits.goodShare();
        reasons.add(percent(good ? Code.MEETS_RATING : Code.UNDER_GOOD, share, limits.goodShare()));
        if (share < limits.replaceShare()) {
            reasons.add(percent(Code.BEST_CASE_PASSES, bestShare, limits.replaceShare()));
        }
        boolean fell = hasFallen(share * rating.ratedAh());
        if (fell) {
            reasons.add(Code.FELL.with(Math.floor(lostShare(share * rating.ratedAh()) * 100)));
        }
        if (share > SUSPECT_SHARE) {
            reasons.add(Code.OVER_RATING.with(Math.floor(share * 100)));
        }
        return good && !fell ? CapacityVerdict.GOOD : CapacityVerdict.WATCH;
    }

    /** Rounded down, so that 89.6 % never reads "90 %, under 90 %". */
    private static CapacityReason percent(Code code, double share, double limitShare) {
        return code.with(Math.floor(share * 100), Math.rint(limitShare * 100));
    }

    private void noteCaveats() {
        Double tempC = discharge.tempC();
        if (tempC == null) {
            reasons.add(Code.NO_TEMPERATURE.with());
        } else if (rating.chemistry().isLeadAcid() && Math.abs(tempC - REFERENCE_C) >= 1) {
            reasons.add(Code.TEMPERATURE_CORRECTED.with(tempC));
        }
        if (CapacityLimits.isStarter(rating)) {
            reasons.add(Code.STARTER.with());
        }
    }

    private Capacity atLeast() {
        return new Capacity(
                CapacityVerdict.AT_LEAST,
                List.copyOf(reasons),
                discharge.measuredAh(),
                discharge.meanAmps(),
                null,
                null,
                null,
                rating.ratedAh(),
                limits);
    }
}
