package org.cellbench.service.access;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;

/** A stored user. The password hash is null for a user of single sign-on. */
record Account(Caller caller, @Nullable String passwordHash) {
    static Account read(ResultSet row, int number) throws SQLException {
        Set<Long> siteIds = Set.of((Long[]) row.getArray("site_ids").getArray());
        // In a rollout, a replica of an older release limits a user by the list alone.
        boolean allSites = row.getBoolean("all_sites") && siteIds.isEmpty();
        return new Account(
                new Caller(row.getString("name"), Role.valueOf(row.getString("role")), allSites, siteIds),
                row.getString("password_hash"));
    }

    /** Normalises a user name, since phones capitalise the first letter and PostgreSQL refuses a NUL. */
    static String keyOf(String name) {
        return Normalizer.normalize(name.strip(), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replace('\0', '?');
    }

    String name() {
        return caller.name();
    }

    AuditTarget auditTarget() {
        return new AuditTarget(AuditTarget.Thing.USER, name(), null);
    }

    @Override
    public String toString() {
        return name();
    }
}
