package org.cellbench.diagnostics;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds of battery that Cellbench keeps records of. */
public enum Chemistry {
    FLOODED,
    EFB,
    AGM,
    GEL,
    LI_ION,
    LIFEPO4,
    NIMH,
    NICD;

    /** The spelling in commands and in the API, such as {@code li-ion}. */
    public String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Optional<Chemistry> fromCode(String code) {
        return Stream.of(values())
                .filter(each -> each.code().equalsIgnoreCase(code.strip()))
                .findFirst();
    }

    public static String allCodes() {
        return Stream.of(values()).map(Chemistry::code).collect(Collectors.joining(", "));
    }

    /** Where a capacity test usually ends. */
    public double cutoffVoltsPerCell() {
        return switch (this) {
            case FLOODED, EFB, AGM, GEL -> 1.75;
            case LI_ION -> 3.0;
            case LIFEPO4 -> 2.5;
            case NIMH, NICD -> 1.0;
        };
    }

    /** No maker rates a capacity to less. */
    public double lowestEndVoltsPerCell() {
        return switch (this) {
            case FLOODED, EFB, AGM, GEL -> 1.5;
            case LI_ION, LIFEPO4 -> 2.0;
            case NIMH, NICD -> 0.8;
        };
    }

    /** Above this, a discharge would end as it began. */
    public double highestEndVoltsPerCell() {
        return switch (this) {
            case FLOODED, EFB, AGM, GEL -> 2.0;
            case LI_ION -> 3.6;
            case LIFEPO4 -> 3.1;
            case NIMH, NICD -> 1.2;
        };
    }

    public boolean isLithium() {
        return this == LI_ION || this == LIFEPO4;
    }

    public boolean isNickel() {
        return this == NIMH || this == NICD;
    }

    public boolean isSealedLeadAcid() {
        return this == AGM || this == GEL;
    }

    public boolean isLeadAcid() {
        return this == FLOODED || this == EFB || this == AGM || this == GEL;
    }
}
