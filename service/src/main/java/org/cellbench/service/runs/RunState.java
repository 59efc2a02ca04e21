package org.cellbench.service.runs;

import org.cellbench.protocol.WireName;

/** How much of a run has been received. */
public enum RunState implements WireName {
    /** Messages are still expected. */
    OPEN,
    /** Every message from its start to its end is accounted for. */
    COMPLETE,
    /** The run fell silent before it was complete. It opens again if more messages arrive. */
    INTERRUPTED
}
