package org.cellbench.service.audit;

import org.cellbench.protocol.WireName;
import org.jspecify.annotations.Nullable;

/** The subject of an audit entry. Its {@code siteId} is null if it concerns all sites. */
public record AuditTarget(
        Thing thing, String name, @Nullable Long siteId) {
    public enum Thing implements WireName {
        TESTER,
        RUN,
        BATTERY,
        BANK,
        ASSET,
        IMPORT,
        ALERT,
        SETTING,
        RECIPIENT,
        WEBHOOK,
        SITE,
        EDGE,
        USER,
        TOKEN,
        FIRMWARE
    }

    public static AuditTarget setting(String name) {
        return new AuditTarget(Thing.SETTING, name, null);
    }
}
