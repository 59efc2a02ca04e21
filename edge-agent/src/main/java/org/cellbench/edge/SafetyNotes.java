package org.cellbench.edge;

import java.sql.SQLException;
import java.util.List;
import org.cellbench.edge.classic.Caution;
import org.cellbench.protocol.StopAim;
import tools.jackson.databind.json.JsonMapper;

/** The part of the spool that keeps testers safe across a restart: unconfirmed stops, and classic testers' cautions. */
final class SafetyNotes {
    private static final JsonMapper JSON = JsonMapper.shared();

    record Stop(String id, String tester, StopAim aim) {}

    private final SpoolFile file;

    SafetyNotes(SpoolFile file) {
        this.file = file;
    }

    List<Stop> stops() throws SQLException {
        return file.query(
                "SELECT id, tester, aim FROM held_stop",
                row -> new Stop(row.getString(1), row.getString(2), JSON.readValue(row.getString(3), StopAim.class)));
    }

    void replaceStops(List<Stop> stops) throws SQLException {
        file.inTransaction(() -> {
            file.execute("DELETE FROM held_stop");
            for (Stop stop : stops) {
                file.execute(
                        "INSERT INTO held_stop VALUES (?, ?, ?)",
                        stop.id(),
                        stop.tester(),
                        JSON.writeValueAsString(stop.aim()));
            }
            return stops.size();
        });
    }

    Caution cautionOf(String tester) throws SQLException {
        return file
                .query(
                        "SELECT alarm, hot, rest_mv, loaded_mv FROM classic_caution WHERE tester = ?",
                        row -> new Caution(
                                row.getBoolean(1),
                                row.getBoolean(2),
                                row.getObject(3) == null ? null : new Caution.Load(row.getInt(3), row.getInt(4))),
                        tester)
                .stream()
                .findFirst()
                .orElse(Caution.NONE);
    }

    void keep(String tester, Caution caution) throws SQLException {
        Caution.Load load = caution.load();
        if (load == null) {
            file.execute(
                    "REPLACE INTO classic_caution VALUES (?, ?, ?, NULL, NULL)",
                    tester,
                    caution.alarm(),
                    caution.hot());
        } else {
            file.execute(
                    "REPLACE INTO classic_caution VALUES (?, ?, ?, ?, ?)",
                    tester,
                    caution.alarm(),
                    caution.hot(),
                    load.restMv(),
                    load.loadedMv());
        }
    }
}
