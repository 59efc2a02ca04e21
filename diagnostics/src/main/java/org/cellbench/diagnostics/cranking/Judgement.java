package org.cellbench.diagnostics.cranking;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.cellbench.diagnostics.cranking.Reason.Code;
import org.jspecify.annotations.Nullable;

/** Collects the reasons for one verdict, by the rules of charge and temperature that every kind of cranking test shares. */
final class Judgement {
    /** No battery beats its label by this much, so it is not alone on the clamps. */
    private static final double STRONGEST_SHARE = 1.5;

    private static final double CHARGED_CELL_MIN_VOLTS = 2.0;
    private static final double CHARGED_CELL_MAX_VOLTS = 2.16;
    private static final double SURFACE_CHARGE_VOLTS = 13.2;
    /** A battery of unknown temperature may have stood outside in a frost. */
    private static final double POSSIBLE_COLD_C = -1;

    private final Rating rating;
    private final Thresholds thresholds;
    private final List<Reason> reasons = new ArrayList<>();

    /** The thresholds are the battery's own. */
    Judgement(Rating rating, Thresholds thresholds) {
        this.rating = rating;
        this.thresholds = thresholds;
    }

    void note(Reason reason) {
        reasons.add(reason);
    }

    List<Reason> reasons() {
        return List.copyOf(reasons);
    }

    /** A sixth of its voltage is missing, or a whole cell where that is more. After a charge, that is a shorted cell. */
    static boolean lacksACell(double restVolts, Rating rating) {
        double fiveSixthsOfTheCells = 5 * rating.voltsScale();
        return restVolts >= Math.min(fiveSixthsOfTheCells, rating.cells() - 1) * CHARGED_CELL_MIN_VOLTS
                && restVolts <= Thresholds.toMillivolt(fiveSixthsOfTheCells * CHARGED_CELL_MAX_VOLTS);
    }

    Optional<Reason> impossibleStrength(CcaEstimate cca) {
        return shareOfRating(cca.low()) > STRONGEST_SHARE
                ? Optional.of(Code.STRONGER_THAN_POSSIBLE.with(Math.floor(shareOfRating(cca.low()) * 100)))
                : Optional.empty();
    }

    /** Judges a load, whose limits depend on the temperature. {@code strengthAt} takes °C. */
    Verdict ofLoad(DoubleFunction<Strength> strengthAt, double restVolts, @Nullable Double tempC) {
        Strength strength = strengthAt.apply(requireNonNullElse(tempC, TradeTables.WARM_C));
        boolean coldWouldExplain = tempC == null
                && strength.verdict() != Verdict.GOOD
                && strength.verdict() != strengthAt.apply(POSSIBLE_COLD_C).verdict();
        Verdict verdict = atItsCharge(
                coldWouldExplain ? new Strength(Verdict.MARGINAL, strength.reasons()) : strength, restVolts);
        if (tempC == null && verdict == Verdict.REPLACE) {
            note(Code.FAILS_EVEN_IF_COLD.with());
        } else if (tempC == null) {
            note((coldWouldExplain ? Code.NEEDS_TEMPERATURE : Code.NO_TEMPERATURE).with());
        } else if (tempC < TradeTables.WARM_C) {
            note(Code.COLD_ALLOWED_FOR.with(tempC, TradeTables.rejectVolts(tempC) * rating.voltsScale()));
        }
        return verdict;
    }

    /** A battery that is not fully charged can pass, but cannot fail. */
    Verdict atItsCharge(Strength strength, double restVolts) {
        Verdict verdict = strength.verdict();
        if (restVolts < thresholds.chargedVolts()) {
            boolean passed = verdict == Verdict.GOOD && restVolts >= thresholds.testableVolts();
            verdict = passed ? Verdict.GOOD_RECHARGE : Verdict.CHARGE_AND_RETEST;
            noteLowCharge(restVolts);
        }
        if (restVolts >= thresholds.testableVolts()) {
            reasons.addAll(strength.reasons());
        }
        return verdict;
    }

    /** Null for a charged battery. */
    @Nullable
    Double chargeHours(double restVolts) {
        return restVolts < thresholds.chargedVolts() ? TradeTables.chargeHours(restVolts / rating.voltsScale()) : null;
    }

    void noteLowCharge(double restVolts) {
        note(
                restVolts < thresholds.testableVolts()
                        ? Code.TOO_FLAT.with(restVolts, thresholds.testableVolts())
                        : Code.PARTLY_CHARGED.with(restVolts, thresholds.chargedVolts()));
        double cellsLeft = Math.max(5 * rating.voltsScale(), rating.cells() - 1);
        if (restVolts <= Thresholds.toMillivolt(cellsLeft * CHARGED_CELL_MAX_VOLTS)) {
            note(Code.MAYBE_SHORTED_CELL.with());
        }
    }

    /** Notes what may have made the estimate too high. */
    void noteFlattery(double restVolts, CcaEstimate cca) {
        if (shareOfRating(cca.estimate()) > STRONGEST_SHARE) {
            note(Code.STRONGER_THAN_LIKELY.with(Math.floor(shareOfRating(cca.estimate()) * 100)));
        }
        if (restVolts > SURFACE_CHARGE_VOLTS * rating.voltsScale()) {
            note(Code.SURFACE_CHARGE.with(restVolts));
        }
    }

    /** 0 with no rating. */
    private double shareOfRating(double amps) {
        return amps / requireNonNullElse(rating.saeCca(), Double.POSITIVE_INFINITY);
    }
}
