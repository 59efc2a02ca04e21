package org.cellbench.service.audit;

import org.cellbench.protocol.WireName;

/** What someone did to an {@link AuditTarget}. */
public enum AuditAction implements WireName {
    STARTED,
    STOPPED,
    ADJUSTED,
    ADDED,
    CHANGED,
    MOVED,
    VOIDED,
    RESTORED,
    RETIRED,
    REMOVED,
    ACKNOWLEDGED,
    NEW_SECRET,
    REVOKED,
    SIGNED_IN,
    SIGN_IN_FAILED
}
