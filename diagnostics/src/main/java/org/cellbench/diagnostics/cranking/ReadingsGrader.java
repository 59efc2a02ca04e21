package org.cellbench.diagnostics.cranking;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.Reason.Code;
import org.jspecify.annotations.Nullable;

/** Turns the figures of a handheld conductance tester or a carbon pile into a verdict. docs/grading.md has the rules. */
public final class ReadingsGrader {
    /** Stored with each result. Change one whenever the same figures could get another grade. */
    public static final String CONDUCTANCE_METHOD = "conductance/1";

    public static final String LOAD_METHOD = "typed-load/1";

    /** Within this share of half the rated CCA, a load is the trade's own test. */
    private static final double TRADE_CURRENT_TOLERANCE = 0.1;
    /** The sag is taken to grow with the time to a power between 0 and this. In a physical model, it stays under 0.03. */
    private static final double STEEPEST_TIME_EXPONENT = 0.1;

    private final Readings readings;
    private final Rating rating;
    private final Thresholds thresholds;
    private final Judgement judgement;

    private ReadingsGrader(Readings readings, Rating rating, Thresholds thresholds) {
        this.readings = readings;
        this.rating = rating;
        this.thresholds = thresholds.forBattery(rating);
        this.judgement = new Judgement(rating, this.thresholds);
    }

    /** The readings need a CCA, or else the instrument's verdict. */
    public static Grade conductanceTest(
            Readings readings, Rating rating, boolean chargedWithin48h, Thresholds thresholds) {
        ReadingsGrader grader = new ReadingsGrader(readings, rating, thresholds);
        return grader.settledAtRest(chargedWithin48h).orElseGet(grader::fromConductance);
    }

    /** The readings need the rest voltage, and the voltage and the current under load. The load lasted 15 s unless they say. */
    public static Grade loadTest(Readings readings, Rating rating, boolean chargedWithin48h, Thresholds thresholds) {
        ReadingsGrader grader = new ReadingsGrader(readings, rating, thresholds);
        return grader.settledAtRest(chargedWithin48h).orElseGet(grader::fromLoad);
    }

    /** Tells whether a recent charge would change the grade. */
    public static boolean dependsOnCharge(Readings readings, Rating rating) {
        Double restVolts = readings.restVolts();
        return restVolts != null && Judgement.lacksACell(restVolts, rating);
    }

    private Optional<Grade> settledAtRest(boolean chargedWithin48h) {
        if (!rating.suitsLoadTest()) {
            return Optional.of(without(Verdict.INVALID, Code.NOT_12V_LEAD_ACID.with()));
        }
        Double restVolts = readings.restVolts();
        if (restVolts != null && restVolts > Readings.highestRestVolts(rating)) {
            return Optional.of(without(Verdict.INVALID, Code.VOLTAGE_TOO_HIGH.with(restVolts)));
        } else if (restVolts != null && chargedWithin48h && dependsOnCharge(readings, rating)) {
            return Optional.of(without(Verdict.BAD_CELL, Code.LOW_AFTER_CHARGE.with(restVolts)));
        }
        return readings.instrumentVerdict() == Verdict.BAD_CELL
                ? Optional.of(without(Verdict.BAD_CELL, Code.INSTRUMENT_FOUND_BAD_CELL.with()))
                : Optional.empty();
    }

    /** These instruments correct for the temperature themselves. */
    private Grade fromConductance() {
        Double measured = readings.saeCca();
        CcaEstimate cca = measured == null ? null : new CcaEstimate(measured, measured);
        Optional<Reason> impossible = Optional.ofNullable(cca).flatMap(judgement::impossibleStrength);
        if (impossible.isPresent()) {
            return without(Verdict.INVALID, impossible.get());
        }
        Strength strength = measured == null
                ? new Strength(
                        requireNonNull(readings.instrumentVerdict()), List.of(Code.INSTRUMENTS_WORD_ALONE.with()))
                : Strength.ofMeasured(measured, rating, thresholds);
        Double restVolts = readings.restVolts();
        if (restVolts == null) {
            strength.reasons().forEach(judgement::note);
            judgement.note(Code.NO_REST_READING.with());
            // It may only have been flat.
            boolean unproven = measured != null && strength.verdict() == Verdict.REPLACE;
            return grade(unproven ? Verdict.CHARGE_AND_RETEST : strength.verdict(), cca, null);
        }
        boolean passedLow = strength.verdict() == Verdict.GOOD_RECHARGE && restVolts < thresholds.chargedVolts();
        Verdict verdict =
                judgement.atItsCharge(passedLow ? new Strength(Verdict.GOOD, strength.reasons()) : strength, restVolts);
        if (cca != null) {
            judgement.noteFlattery(restVolts, cca);
        }
        return grade(verdict, cca, null);
    }

    private Grade fromLoad() {
        double restVolts = requireNonNull(readings.restVolts());
        double amps = requireNonNull(readings.loadAmps());
        double seconds = requireNonNullElse(readings.seconds(), LoadTrace.NOMINAL_LOAD_S);
        if (seconds < thresholds.minLoadS()) {
            return without(Verdict.INVALID, Code.LOAD_TOO_SHORT.with(seconds, thresholds.minLoadS()));
        }
        double readVolts = requireNonNull(readings.loadVolts());
        // By 15 s the voltage would have moved by anything from nothing to twice this.
        double shiftVolts = (restVolts - readVolts)
                * (Math.pow(LoadTrace.NOMINAL_LOAD_S / seconds, STEEPEST_TIME_EXPONENT) - 1)
                / 2;
        double volts = readVolts - shiftVolts;
        LoadFigures load = new LoadFigures(volts, amps, (restVolts - volts) / amps / 2, false);
        Projection projection = new Projection(load, Math.abs(shiftVolts), restVolts, rating.voltsScale());
        CcaEstimate cca = projection.at(requireNonNullElse(readings.tempC(), TradeTables.WARM_C), thresholds.k());
        Optional<Reason> impossible = judgement.impossibleStrength(cca);
        if (impossible.isPresent()) {
            return without(Verdict.INVALID, impossible.get());
        }
        double ratedCca = requireNonNullElse(rating.saeCca(), Double.NaN);
        boolean byTable = Math.abs(amps - ratedCca / 2) <= TRADE_CURRENT_TOLERANCE * ratedCca / 2;
        Verdict verdict = judgement.ofLoad(
                tempC -> byTable
                        ? Strength.byTradeTable(load, Math.abs(shiftVolts), tempC, rating)
                        : projection.strength(load, tempC, rating, thresholds),
                restVolts,
                readings.tempC());
        if (verdict == Verdict.GOOD && cca.estimate() < thresholds.goodShare() * ratedCca) {
            judgement.note(Code.NARROW_PASS.with(Math.floor(cca.estimate() / ratedCca * 100)));
        }
        if (seconds != LoadTrace.NOMINAL_LOAD_S) {
            judgement.note(Code.LOAD_CARRIED_TO_15_S.with(seconds, volts));
        }
        judgement.noteFlattery(restVolts, cca);
        return grade(verdict, cca, load);
    }

    /** A grade with no CCA. */
    private Grade without(Verdict verdict, Reason reason) {
        judgement.note(reason);
        return new Grade(verdict, judgement.reasons(), null, null, readings.restVolts(), readings.tempC(), null);
    }

    private Grade grade(Verdict verdict, @Nullable CcaEstimate cca, @Nullable LoadFigures load) {
        Double restVolts = readings.restVolts();
        Double chargeHours = restVolts == null ? null : judgement.chargeHours(restVolts);
        return new Grade(verdict, judgement.reasons(), cca, chargeHours, restVolts, readings.tempC(), load);
    }
}
