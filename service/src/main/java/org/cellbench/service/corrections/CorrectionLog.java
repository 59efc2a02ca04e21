package org.cellbench.service.corrections;

import java.sql.Timestamp;
import java.util.List;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores who corrected which run, and how. */
@Component
public record CorrectionLog(JdbcClient jdbc) {
    void add(Correction change, @Nullable Battery formerBattery) {
        jdbc.sql("""
                        INSERT INTO run_change (run_id, kind, was, became, old_verdict, reason, battery_id, changed_by, changed_at)
                        VALUES (:run, :kind, :was, :became, :verdict, :reason, :battery, :by, :at)""")
                .param("run", change.runId())
                .param("kind", change.kind().name())
                .param("was", change.was())
                .param("became", change.became())
                .param("verdict", change.oldVerdict())
                .param("reason", change.reason())
                .param("battery", formerBattery == null ? null : formerBattery.id())
                .param("by", change.changedBy())
                .param("at", Timestamp.from(change.changedAt()))
                .update();
    }

    /** Returns the corrections oldest first. */
    public List<Correction> of(Run run) {
        return jdbc.sql("SELECT * FROM run_change WHERE run_id = ? ORDER BY id")
                .param(run.id())
                .query(Correction.class)
                .list();
    }

    /** Returns the corrections of runs that belong to this battery, or once did. */
    public List<Correction> of(Battery battery) {
        return jdbc.sql("""
                        SELECT * FROM run_change WHERE battery_id = :id
                        UNION SELECT c.* FROM run_change c JOIN run r ON r.id = c.run_id WHERE r.battery_id = :id
                        ORDER BY id""").param("id", battery.id()).query(Correction.class).list();
    }
}
