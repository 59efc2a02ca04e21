package org.cellbench.simulator;

/** Cells in series, each a Thevenin circuit with what its chemistry adds near full and empty. Positive current charges. */
final class BatteryModel {
    private static final double RESISTANCE_RISE_PER_DEGREE_COLDER = 0.007;
    private static final double RESISTANCE_RISE_WHEN_EMPTY = 0.6;

    /** Lead-acid takes this many C for each share that is empty, at its usual absorption voltage. */
    private static final double ACCEPTED_C = 1.2;

    private static final double ABSORPTION_SURFACE_VOLTS = 0.27;
    private static final double ACCEPTED_WITHOUT_SURFACE_CHARGE = 0.35;
    private static final double GASSING_C = 0.0005;
    private static final double GASSING_VOLTS_PER_E = 0.06;
    private static final double SURFACE_FARADS_PER_AH = 2;
    /** Acid is slow to reach the plates, so they run out early by this many hours of the current. */
    private static final double ACID_LAG_HOURS = 0.7;

    private static final double ACID_TIME_CONSTANT_S = 900;

    /** Less than any sensor sees. Below it the model is spared the work. */
    private static final double NEGLIGIBLE_VOLTS = 1e-7;

    /** A full nickel cell turns its charge into heat, and its voltage falls as it warms. */
    private static final double JOULES_PER_DEGREE_PER_AH = 25;

    private static final double NICKEL_VOLTS_PER_DEGREE = -0.004;

    private final BatterySpec spec;
    private final CellTraits cell;
    private final double resistanceFactor;
    private final boolean leadAcid;

    private double stateOfCharge;
    private double rcVolts;
    private double electrodeVolts;
    private double surfaceVolts;
    private double acidLag;
    private double warmedByC;

    BatteryModel(BatterySpec spec) {
        this.spec = spec;
        this.cell = CellTraits.of(spec);
        this.resistanceFactor = spec.wear() * Math.exp(RESISTANCE_RISE_PER_DEGREE_COLDER * (25 - spec.tempC()));
        this.leadAcid = spec.chemistry().isLeadAcid();
        this.stateOfCharge = spec.stateOfCharge();
    }

    /** Behind R0. */
    double volts() {
        double perCell =
                cell.openVolts().at(stateOfCharge - acidLag) + surfaceVolts + NICKEL_VOLTS_PER_DEGREE * warmedByC;
        return perCell * (spec.cells() - (spec.shortedCell() ? 1 : 0)) + (rcVolts - electrodeVolts) * spec.cells();
    }

    double ohms() {
        return cell.r0Ohms() * factor() * spec.cells();
    }

    double tempC() {
        return spec.tempC() + warmedByC;
    }

    void pass(double amps, double seconds) {
        rcVolts += (amps * cell.r1Ohms() * factor() - rcVolts) * seconds / cell.timeConstantS();
        // In a charge, the surface charge stands for the electrodes.
        if (leadAcid && (amps < 0 || electrodeVolts > NEGLIGIBLE_VOLTS)) {
            electrodeVolts = cell.electrodeVoltsAfter(electrodeVolts, Math.max(0, -amps) * factor(), seconds);
        }
        double rateC = amps / spec.ratedAh();
        double storedC = rateC;
        if (leadAcid) {
            storedC = acceptedC(rateC, seconds);
            acidLag += (ACID_LAG_HOURS * Math.max(0, -rateC) - acidLag) * seconds / ACID_TIME_CONSTANT_S;
        } else if (stateOfCharge >= 1 && amps > 0 && spec.chemistry().isNickel()) {
            warmedByC += rateC * cell.openVolts().at(1) * seconds / JOULES_PER_DEGREE_PER_AH;
            storedC = 0;
        }
        stateOfCharge += storedC * seconds / 3600;
    }

    /** What the plates cannot take builds up as surface charge, which raises the voltage until it gasses away. */
    private double acceptedC(double rateC, double seconds) {
        double roomC = ACCEPTED_C * Math.max(0, 1 - stateOfCharge);
        double acceptedC = roomC
                * (ACCEPTED_WITHOUT_SURFACE_CHARGE
                        + (1 - ACCEPTED_WITHOUT_SURFACE_CHARGE) * surfaceVolts / ABSORPTION_SURFACE_VOLTS);
        if (surfaceVolts == 0 && rateC <= acceptedC) {
            return rateC;
        }
        double gassingC = GASSING_C * Math.exp((surfaceVolts - ABSORPTION_SURFACE_VOLTS) / GASSING_VOLTS_PER_E);
        surfaceVolts = Math.max(0, surfaceVolts + (rateC - acceptedC - gassingC) * seconds / SURFACE_FARADS_PER_AH);
        return acceptedC;
    }

    /** A starter battery's resistance rises as it empties. */
    private double factor() {
        double empty = leadAcid && spec.cells() > 1 ? 1 - stateOfCharge : 0;
        return resistanceFactor * (1 + RESISTANCE_RISE_WHEN_EMPTY * empty * empty);
    }
}
