package org.cellbench.service.roles;

import org.cellbench.protocol.WireName;

/** Each may do all that those before it may. */
public enum Role implements WireName {
    VIEWER,
    TECHNICIAN,
    MANAGER,
    ADMINISTRATOR
}
