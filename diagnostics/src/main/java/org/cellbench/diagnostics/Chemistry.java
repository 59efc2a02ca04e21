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

    public boolean isLeadAcid() {
        return this == FLOODED || this == EFB || this == AGM || this == GEL;
    }
}
