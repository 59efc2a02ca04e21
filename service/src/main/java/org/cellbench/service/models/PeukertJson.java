package org.cellbench.service.models;

import org.cellbench.diagnostics.runtime.Peukert;

/** Peukert's exponent, as the reference curves give it. */
public record PeukertJson(double exponent, boolean unphysical) {
    public static PeukertJson of(Peukert law) {
        return new PeukertJson(law.exponent(), law.isUnphysical());
    }
}
