package org.cellbench.service.audit;

import org.cellbench.service.web.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** How long the audit trail is kept. No page sets it, so that an administrator cannot erase their own tracks. */
@ConfigurationProperties("cellbench.audit")
record AuditProperties(@DefaultValue("3650") int days) {
    /** The database refuses to remove an entry that is younger than 90 days, by its own clock. */
    private static final int MIN_DAYS = 100;

    private static final int MAX_DAYS = 36_500;

    AuditProperties {
        if (days != 0 && (days < MIN_DAYS || days > MAX_DAYS)) {
            throw new BadSettingException("CELLBENCH_AUDIT_DAYS must be from " + MIN_DAYS + " to " + MAX_DAYS
                    + ", or 0 to keep the audit trail for ever");
        }
    }
}
