package org.cellbench.service.runs;

import org.cellbench.protocol.WireName;

/** Where a run's date comes from, best first. No duration depends on it. */
public enum TimeSource implements WireName {
    TESTER_CLOCK,
    /** The date is calculated from the tester's uptime at the start and when it was last heard. */
    UPTIME,
    /** The date is when the edge agent received the run, or when it was imported. */
    RECEIPT,
    /** The date comes from the imported log. */
    LOG,
    /** The date was typed with a result, or by the user who imported the log. */
    TYPED
}
