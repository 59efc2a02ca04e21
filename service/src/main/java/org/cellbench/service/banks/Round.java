package org.cellbench.service.banks;

import java.time.LocalDate;
import org.cellbench.service.words.Words;

/** The readings that were taken of a bank on one day, in one state. */
public record Round(LocalDate day, Readings.State state) {
    /** Such as "on float". */
    public String stateInWords() {
        return Words.of("measure." + state.measure());
    }
}
