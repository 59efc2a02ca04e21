package org.cellbench.diagnostics.segments;

/**
 * A stage of a charge, told by the curve's shape.
 *
 * @param fills whether the current fell far enough in it for the battery to be full
 */
public record Stage(Name name, double startS, double durationS, double ah, double meanA, double meanV, boolean fills) {
    public enum Name {
        /** A small current before the bulk, for a deeply discharged battery. */
        TRICKLE,
        BULK,
        /** Constant voltage. */
        ABSORPTION,
        FLOAT
    }
}
