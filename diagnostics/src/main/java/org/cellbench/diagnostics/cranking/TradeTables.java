package org.cellbench.diagnostics.cranking;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.LookupTable;

/** The trade's figures for a battery of six lead-acid cells. */
public final class TradeTables {
    static final double WARM_C = 21;
    static final double LOAD_RESISTOR_OHMS = 0.165;
    /** AGM and gel have stronger acid. Near full they rest this much higher, and half as much when half full. */
    static final double SEALED_RISE_VOLTS = 0.2;

    private static final double NOMINAL_REST_VOLTS = 12.6;
    private static final LookupTable REJECT_VOLTS = new LookupTable(
            new double[] {-18, -12, -7, -1, 4, 10, 16, WARM_C}, new double[] {8.5, 8.7, 8.9, 9.1, 9.3, 9.4, 9.5, 9.6});

    private static final double SMALLEST_CLASS_AH = 4;
    private static final double LARGEST_CLASS_AH = 75;
    /** Each class ends halfway to the next, so a capacity between two takes the nearer. */
    private static final List<LoadClass> CLASSES = List.of(
            new LoadClass(7.5, 1, 9.6),
            new LoadClass(12.5, 1, 10.0),
            new LoadClass(18.5, 1, 10.4),
            new LoadClass(26.5, 1, 10.8),
            new LoadClass(35.5, 1, 11.2),
            new LoadClass(50.5, 2, 10.2),
            new LoadClass(60.5, 2, 10.4),
            new LoadClass(Double.POSITIVE_INFINITY, 2, 10.6));

    private TradeTables() {}

    record LoadClass(double belowAh, int resistors, double warmLimitVolts) {
        /** The allowed sag widens in the cold by the same share as the trade's does. */
        double limitVolts(double tempC) {
            double widening = allowedSagVolts(tempC) / allowedSagVolts(WARM_C);
            return Thresholds.toMillivolt(NOMINAL_REST_VOLTS - (NOMINAL_REST_VOLTS - warmLimitVolts) * widening);
        }
    }

    /** Empty for NaN too, which is a label without Ah. */
    static Optional<LoadClass> loadClass(double ratedAh) {
        if (ratedAh < SMALLEST_CLASS_AH || ratedAh > LARGEST_CLASS_AH) {
            return Optional.empty();
        }
        return CLASSES.stream().filter(each -> ratedAh < each.belowAh()).findFirst();
    }

    /** Above the classes a tester uses all that it has, which is at least two. */
    static int fewestResistors(double ratedAh) {
        return loadClass(ratedAh).map(LoadClass::resistors).orElse(ratedAh > LARGEST_CLASS_AH ? 2 : 1);
    }

    /** The lowest voltage that passes after 15 s at half the rated CCA. */
    static double rejectVolts(double tempC) {
        return REJECT_VOLTS.at(tempC);
    }

    /** How far the trade's test lets a charged battery fall. */
    public static double allowedSagVolts(double tempC) {
        return NOMINAL_REST_VOLTS - rejectVolts(tempC);
    }

    /** What a flooded 12 V battery would rest at if it were as nearly full. */
    public static double asFloodedRestVolts(double restVolts, Rating rating) {
        return Thresholds.toMillivolt(
                restVolts / rating.voltsScale() - (rating.chemistry().isSealedLeadAcid() ? SEALED_RISE_VOLTS : 0));
    }

    /** At a constant current of a tenth of the rated Ah. */
    public static double chargeHours(double restVolts) {
        if (restVolts >= 12.0) {
            return 4.5;
        } else if (restVolts >= 11.8) {
            return 7;
        } else if (restVolts >= 11.5) {
            return 9;
        }
        return restVolts >= 11.0 ? 11 : 15;
    }
}
