package org.cellbench.diagnostics.segments;

import java.util.Locale;

/** What the current does to the battery. */
public enum Kind {
    DISCHARGE(-1),
    REST(0),
    CHARGE(1);

    private final int sign;

    Kind(int sign) {
        this.sign = sign;
    }

    static Kind ofSign(int sign) {
        return sign < 0 ? DISCHARGE : sign > 0 ? CHARGE : REST;
    }

    int sign() {
        return sign;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
