package org.cellbench.service.roles;

import org.cellbench.protocol.WireName;

/** Each role may do everything that the roles before it may. */
public enum Role implements WireName {
    VIEWER,
    TECHNICIAN,
    MANAGER,
    ADMINISTRATOR
}
