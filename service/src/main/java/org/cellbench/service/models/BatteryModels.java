package org.cellbench.service.models;

import java.util.List;
import org.cellbench.service.roles.Caller;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Lists every model that a battery's record names. */
@Component
record BatteryModels(JdbcClient jdbc) {
    record Summary(String name, long batteries, long referenceRuns) {}

    List<Summary> all() {
        return jdbc.sql("""
                SELECT min(b.model) AS name, count(DISTINCT b.id) AS batteries, count(r.id) AS reference_runs
                FROM battery b LEFT JOIN run r ON r.battery_id = b.id AND r.reference_curve
                WHERE b.model_key IS NOT NULL AND %s GROUP BY b.model_key ORDER BY b.model_key""".formatted(Caller.current().sqlOnSites("b.site_id")))
                .query(Summary.class)
                .list();
    }
}
