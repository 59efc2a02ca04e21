package org.cellbench.diagnostics.vehicles;

import java.util.List;

/** A fault that no single battery shows. Each kind lists its tags and what its figure is. */
public record PackFinding(Kind kind, List<String> tags, double figure) {

    public enum Kind {
        /** How many flats. */
        REPEATED_FLATS("repeated_flats"),
        /** The lower battery, the higher one, and the volts between them. */
        IMBALANCE("imbalance"),
        /** The weaker battery, the stronger one, and the points of the rating between them. */
        STRENGTHS_DIFFER("mismatched_pack"),
        /** The older battery, the newer one, and the months between them. */
        AGES_DIFFER("mismatched_pack"),
        /** Two batteries of different chemistry or voltage. */
        TYPES_DIFFER("mismatched_pack");

        private final String code;

        Kind(String code) {
            this.code = code;
        }

        /** What programs know it by. */
        public String code() {
            return code;
        }
    }
}
