package org.cellbench.service.runs;

import org.cellbench.protocol.WireName;

/** Where a run's date comes from, best first. No duration depends on it. */
public enum TimeSource implements WireName {
    TESTER_CLOCK,
    /** The tester's uptime at the start, held against its uptime when it was last heard. */
    UPTIME,
    /** When the edge agent received it, or when it was imported. */
    RECEIPT,
    /** An imported log's own date. */
    LOG,
    /** Given by whoever imported it. */
    TYPED
}
