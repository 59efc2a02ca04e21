package org.cellbench.service.batteries;

import jakarta.persistence.EntityManager;
import java.util.List;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.input.RefusedException;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Keeps imports and edits apart. {@code FOR NO KEY UPDATE} lets runs and readings still refer to a locked row. */
@Repository
class BatteryLocks {
    private static final String LOCK = "SELECT id FROM battery WHERE id = ? FOR NO KEY UPDATE";

    private final JdbcClient jdbc;
    private final EntityManager entities;

    BatteryLocks(JdbcClient jdbc, EntityManager entities) {
        this.jdbc = jdbc;
        this.entities = entities;
    }

    /** Locks and reloads a battery. It does not wait for an import, which may hold the lock for minutes. */
    Battery forEdit(Battery battery) {
        if (jdbc.sql(LOCK + " SKIP LOCKED")
                .param(battery.id())
                .query()
                .listOfRows()
                .isEmpty()) {
            if (isImporting()) {
                throw RefusedException.conflict("battery.error.locked", battery.tag());
            }
            waitBriefly(jdbc.sql(LOCK).param(battery.id()), "error.locked");
        }
        entities.flush();
        entities.refresh(battery);
        return battery;
    }

    private boolean isImporting() {
        return jdbc.sql("SELECT NOT pg_try_advisory_xact_lock_shared(hashtext('stocktake'))")
                .query(Boolean.class)
                .single();
    }

    /** A second click on Import waits here, and then finds nothing to change. */
    void beginImport() {
        waitBriefly(jdbc.sql("SELECT pg_advisory_xact_lock(hashtext('stocktake'))"), "inventory.error.busy");
    }

    void forImport(List<String> tagKeys) {
        waitBriefly(
                jdbc.sql("SELECT id FROM battery WHERE tag_key = ANY (?) FOR NO KEY UPDATE")
                        .param(tagKeys.toArray(String[]::new)),
                "error.locked");
    }

    private static void waitBriefly(JdbcClient.StatementSpec lock, String refusalKey) {
        try {
            lock.query().listOfRows();
        } catch (DataAccessException e) {
            throw DatabaseErrors.isLockTimeout(e) ? RefusedException.conflict(refusalKey) : e;
        }
    }
}
