package org.cellbench.protocol;

import org.jspecify.annotations.Nullable;

/** One sample in wire units. Positive current charges; {@code tempDc} is in tenths of a °C. */
public record Reading(
        long timeMs,
        int millivolts,
        int milliamps,
        @Nullable Integer tempDc) {}
