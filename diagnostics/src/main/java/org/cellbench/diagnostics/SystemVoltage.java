package org.cellbench.diagnostics;

import java.util.Optional;

/** The lead-acid systems that vehicles have. Limits are written for 12 V, and multiplied by {@link #scale}. */
public enum SystemVoltage {
    SIX(0.5),
    TWELVE(1),
    TWENTY_FOUR(2);

    private static final double LOWEST_V = 9;
    private static final double HIGHEST_V = 16.5;

    private static final SystemVoltage[] ALL = values();

    private final double scale;

    SystemVoltage(double scale) {
        this.scale = scale;
    }

    /** The system that can show that voltage while no starter turns. */
    public static Optional<SystemVoltage> showing(double volts) {
        for (SystemVoltage system : ALL) {
            if (volts >= LOWEST_V * system.scale && volts <= HIGHEST_V * system.scale) {
                return Optional.of(system);
            }
        }
        return Optional.empty();
    }

    public double scale() {
        return scale;
    }
}
