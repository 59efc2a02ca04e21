package org.cellbench.service.banks;

import java.time.LocalDate;
import org.cellbench.service.messages.Messages;

/** The readings that were taken of a bank on one day, in one state. */
public record Round(LocalDate day, CellReadings.State state) {
    /** Returns words such as "on float". */
    public String stateInWords() {
        return Messages.of("measure." + state.measure());
    }
}
