package org.cellbench.diagnostics.cranking;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.cranking.Circumstances.Ending;
import org.cellbench.diagnostics.cranking.Reason.Code;
import org.jspecify.annotations.Nullable;

/** Turns a load test's curve into a verdict: the first that fits, from invalid through bad cell to good. */
public final class LoadTestGrader {
    /** Stored with each result. Change it whenever the same curve could get another grade. */
    public static final String METHOD = "cca-log-sag/2";

    private static final Map<Ending, Code> UNFINISHED =
            Map.of(Ending.STOPPED, Code.STOPPED, Ending.INTERRUPTED, Code.INTERRUPTED, Ending.FAULT, Code.TESTER_FAULT);
    private static final double CHARGED_CELL_MIN_VOLTS = 2.0;
    private static final double CHARGED_CELL_MAX_VOLTS = 2.16;
    private static final double SURFACE_CHARGE_VOLTS = 13.2;
    /** No battery beats its label by this much, so it is not alone on the clamps. */
    private static final double STRONGEST_SHARE = 1.5;
    /** A battery of unknown temperature may have stood outside in a frost. */
    private static final double POSSIBLE_COLD_C = -1;

    private final LoadTrace trace;
    private final Rating rating;
    private final Circumstances circumstances;
    private final Thresholds thresholds;
    private final List<Reason> reasons = new ArrayList<>();

    private LoadTestGrader(LoadTrace trace, Rating rating, Circumstances circumstances, Thresholds thresholds) {
        this.trace = trace;
        this.rating = rating;
        this.circumstances = circumstances;
        this.thresholds = thresholds.forBattery(rating);
    }

    public static Grade grade(Curve curve, Rating rating, Circumstances circumstances, Thresholds thresholds) {
        return new LoadTestGrader(LoadTrace.of(curve), rating, circumstances, thresholds).judge();
    }

    private Grade judge() {
        Ending ending = circumstances.ending();
        Code unfinished = UNFINISHED.get(ending);
        if (unfinished != null) {
            return invalid(unfinished.with());
        }
        if (!rating.suitsLoadTest()) {
            return invalid(Code.NOT_12V_LEAD_ACID.with());
        }
        if (circumstances.clockRanBack()) {
            return invalid(Code.CLOCK_RAN_BACK.with());
        }
        Double restVolts = trace.restVolts();
        if (restVolts == null) {
            Code lack = trace.loaded().isEmpty() ? Code.NO_SAMPLES : Code.NO_REST;
            return invalid((ending == Ending.REFUSED ? Code.TESTER_REFUSED : lack).with());
        }
        Optional<Reason> flaw = Validity.ofRest(trace, restVolts, rating, circumstances);
        if (flaw.isPresent()) {
            return invalid(flaw.get());
        }
        if (ending == Ending.REFUSED) {
            return fromRestAlone(restVolts);
        }
        return Validity.ofLoad(trace, restVolts, rating, circumstances, thresholds)
                .map(this::invalid)
                .orElseGet(() -> fromLoad(restVolts));
    }

    /** A tester will not load a flat battery, but the rest voltage that it measured still says what to do. */
    private Grade fromRestAlone(double restVolts) {
        if (isLowAfterCharge(restVolts)) {
            return badCell(Code.LOW_AFTER_CHARGE.with(restVolts), null);
        }
        boolean refusedAsFlat = "voltage_low".equals(circumstances.testerReason());
        if (restVolts >= (refusedAsFlat ? thresholds.chargedVolts() : thresholds.testableVolts())) {
            return invalid(Code.TESTER_REFUSED.with());
        }
        noteLowCharge(restVolts);
        return result(Verdict.CHARGE_AND_RETEST, null, chargeHours(restVolts), null);
    }

    private Grade fromLoad(double restVolts) {
        LoadFigures load = trace.figures(restVolts);
        if (isLowAfterCharge(restVolts)) {
            return badCell(Code.LOW_AFTER_CHARGE.with(restVolts), load);
        }
        OptionalDouble lostVolts = LoadSteps.cellDropOutVolts(trace);
        if (lostVolts.isPresent()) {
            return badCell(Code.CELL_DROPPED_OUT.with(lostVolts.getAsDouble()), load);
        }
        double tempC = requireNonNullElse(trace.tempC(), TradeTables.WARM_C);
        Projection projection = new Projection(trace, restVolts, rating.voltsScale());
        CcaEstimate cca = projection.at(tempC, thresholds.k());
        if (shareOfRating(cca.low()) > STRONGEST_SHARE) {
            return invalid(Code.STRONGER_THAN_POSSIBLE.with(Math.floor(shareOfRating(cca.low()) * 100)));
        }
        Strength strength = strengthAt(tempC, projection, load, restVolts);
        boolean coldWouldExplain = trace.tempC() == null
                && strength.verdict() != Verdict.GOOD
                && strength.verdict()
                        != strengthAt(POSSIBLE_COLD_C, projection, load, restVolts)
                                .verdict();

        Verdict verdict = coldWouldExplain ? Verdict.MARGINAL : strength.verdict();
        Double chargeHours = null;
        if (restVolts < thresholds.chargedVolts()) {
            boolean passed = verdict == Verdict.GOOD && restVolts >= thresholds.testableVolts();
            verdict = passed ? Verdict.GOOD_RECHARGE : Verdict.CHARGE_AND_RETEST;
            chargeHours = chargeHours(restVolts);
            noteLowCharge(restVolts);
        }
        if (restVolts >= thresholds.testableVolts()) {
            reasons.addAll(strength.reasons());
        }
        noteTemperature(verdict, coldWouldExplain);
        noteCaveats(restVolts, cca, load);
        return result(verdict, cca, chargeHours, load);
    }

    private Strength strengthAt(double tempC, Projection projection, LoadFigures load, double restVolts) {
        CcaEstimate cca = projection.at(tempC, thresholds.k());
        return Strength.of(cca, load, trace.extensionDoubtVolts(restVolts), tempC, rating, thresholds);
    }

    /** 0 with no rating. */
    private double shareOfRating(double amps) {
        return amps / requireNonNullElse(rating.saeCca(), Double.POSITIVE_INFINITY);
    }

    private double chargeHours(double restVolts) {
        return TradeTables.chargeHours(restVolts / rating.voltsScale());
    }

    /** A sixth of its voltage is missing, or a whole cell where that is more. */
    private boolean isLowAfterCharge(double restVolts) {
        double fiveSixthsOfTheCells = 5 * rating.voltsScale();
        return circumstances.chargedWithin48h()
                && restVolts >= Math.min(fiveSixthsOfTheCells, rating.cells() - 1) * CHARGED_CELL_MIN_VOLTS
                && restVolts <= Thresholds.toMillivolt(fiveSixthsOfTheCells * CHARGED_CELL_MAX_VOLTS);
    }

    private void noteLowCharge(double restVolts) {
        reasons.add(
                restVolts < thresholds.testableVolts()
                        ? Code.TOO_FLAT.with(restVolts, thresholds.testableVolts())
                        : Code.PARTLY_CHARGED.with(restVolts, thresholds.chargedVolts()));
        double cellsLeft = Math.max(5 * rating.voltsScale(), rating.cells() - 1);
        if (restVolts <= Thresholds.toMillivolt(cellsLeft * CHARGED_CELL_MAX_VOLTS)) {
            reasons.add(Code.MAYBE_SHORTED_CELL.with());
        }
    }

    private void noteTemperature(Verdict verdict, boolean coldWouldExplain) {
        Double tempC = trace.tempC();
        if (tempC == null && verdict == Verdict.REPLACE) {
            reasons.add(Code.FAILS_EVEN_IF_COLD.with());
        } else if (tempC == null) {
            reasons.add((coldWouldExplain ? Code.NEEDS_TEMPERATURE : Code.NO_TEMPERATURE).with());
        } else if (tempC < TradeTables.WARM_C) {
            reasons.add(Code.COLD_ALLOWED_FOR.with(tempC, TradeTables.rejectVolts(tempC) * rating.voltsScale()));
        }
    }

    private void noteCaveats(double restVolts, CcaEstimate cca, LoadFigures load) {
        if (shareOfRating(cca.estimate()) > STRONGEST_SHARE) {
            reasons.add(Code.STRONGER_THAN_LIKELY.with(Math.floor(shareOfRating(cca.estimate()) * 100)));
        }
        if (restVolts > SURFACE_CHARGE_VOLTS * rating.voltsScale()) {
            reasons.add(Code.SURFACE_CHARGE.with(restVolts));
        }
        if (trace.isShort()) {
            reasons.add(Code.LOAD_EXTENDED.with(trace.loadSeconds()));
        }
        if (!load.r0Measured() && load.secondLevelAmps() == null) {
            reasons.add(Code.R0_ASSUMED.with());
        }
        if (!circumstances.instrument().currentMeasured()) {
            reasons.add(Code.CURRENT_CALCULATED.with());
        }
    }

    private Grade invalid(Reason reason) {
        reasons.add(reason);
        return result(Verdict.INVALID, null, null, null);
    }

    private Grade badCell(Reason reason, @Nullable LoadFigures load) {
        reasons.add(reason);
        return result(Verdict.BAD_CELL, null, null, load);
    }

    private Grade result(
            Verdict verdict, @Nullable CcaEstimate cca, @Nullable Double chargeHours, @Nullable LoadFigures load) {
        if (verdict != Verdict.INVALID && circumstances.instrument().uncalibrated()) {
            reasons.add(Code.NOT_CALIBRATED.with());
        }
        return new Grade(verdict, List.copyOf(reasons), cca, chargeHours, trace.restVolts(), trace.tempC(), load);
    }
}
