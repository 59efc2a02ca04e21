package org.cellbench.service.alerts;

/** What raises an alert, and what clears it. */
public enum AlertKind {
    BAD_CELL,
    REPLACE,
    TESTER_FAULT,
    EDGE_SILENT,
    EDGE_BACKLOG,
    CALIBRATION_DUE
}
