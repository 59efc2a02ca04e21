package org.cellbench.diagnostics.cranking;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The standard that a CCA rating is stated in. The conversions are the trade's rough ones. */
public enum CcaStandard {
    SAE(1),
    EN(1),
    NBR(1),
    DIN(1.68),
    IEC(1.4),
    CA(1 / 1.2);

    private final double saePerAmp;

    CcaStandard(double saePerAmp) {
        this.saePerAmp = saePerAmp;
    }

    public double toSae(double amps) {
        return amps * saePerAmp;
    }

    /** In any case; "NBR 15940" is NBR. */
    public static Optional<CcaStandard> fromCode(String code) {
        String name = code.strip().toUpperCase(Locale.ROOT).replaceFirst("^NBR[ _-]?15940$", "NBR");
        return Stream.of(values()).filter(each -> each.name().equals(name)).findFirst();
    }
}
