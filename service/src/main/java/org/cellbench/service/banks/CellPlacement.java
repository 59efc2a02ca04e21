package org.cellbench.service.banks;

import java.time.LocalDate;

/** A battery's time at one position of a bank. The day of a replacement belongs to both the old cell and the new. */
record CellPlacement(int position, long batteryId, String tagKey, LocalDate from, LocalDate until) {
    boolean includes(LocalDate day) {
        return !day.isBefore(from) && !day.isAfter(until);
    }
}
