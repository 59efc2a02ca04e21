package org.cellbench.cli.demo;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Random;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A vehicle's battery, and how it wears.
 *
 * @param lifeYears at which it is worn out
 * @param retiredOn null while it is in service
 */
record Starter(
        String tag,
        Kind kind,
        Depot depot,
        String asset,
        LocalDate installedOn,
        double lifeYears,
        @Nullable LocalDate retiredOn,
        Fate fate) {
    private static final double WEAR_WHEN_NEW = 0.9;
    private static final double WEAR_WHEN_WORN_OUT = 1.55;
    private static final double WEAR_EXPONENT = 2.2;

    record Kind(
            String vehicle,
            int count,
            String make,
            String model,
            Chemistry chemistry,
            double ratedAh,
            int ratedCca,
            double lifeYears,
            int warrantyMonths,
            double price) {}

    /** What its last test found, besides its wear. */
    enum Fate {
        ORDINARY,
        LOW,
        FLAT,
        SHORTED,
        STOPPED,
        FORGOTTEN,
        UNTESTED
    }

    BatteryInput record() {
        return new BatteryInput(
                tag,
                depot.code(),
                kind.chemistry().code(),
                6.0,
                kind.ratedAh(),
                (double) kind.ratedCca(),
                null,
                null,
                kind.model(),
                kind.make(),
                asset,
                installedOn.toString(),
                (double) kind.warrantyMonths(),
                null,
                null,
                null,
                null,
                kind.price());
    }

    /** Charged and sound but for its wear. */
    BatterySpec on(LocalDate day, Random random) {
        double lived = Math.max(0, ChronoUnit.DAYS.between(installedOn, day)) / 365.25 / lifeYears;
        double wear = (WEAR_WHEN_NEW + (WEAR_WHEN_WORN_OUT - WEAR_WHEN_NEW) * Math.pow(lived, WEAR_EXPONENT))
                * random.nextGaussian(1, 0.012);
        return Condition.HEALTHY
                .battery(kind.chemistry(), kind.ratedAh(), kind.ratedCca())
                .withState(random.nextDouble(0.95, 1), depot.tempC(day) + random.nextGaussian(0, 2), wear);
    }

    /** As its last test found it, and as a virtual tester finds it now. */
    BatterySpec lastOn(LocalDate day, Random random) {
        BatterySpec sound = on(day, random);
        return switch (fate) {
            case LOW -> sound.withState(0.58, sound.tempC(), sound.wear());
            case FLAT -> sound.withState(0.25, sound.tempC(), sound.wear());
            case SHORTED -> Condition.SHORTED_CELL.battery(kind.chemistry(), kind.ratedAh(), kind.ratedCca());
            default -> sound;
        };
    }
}
