package org.cellbench.service.batteries;

import jakarta.persistence.EntityManager;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbench.service.assets.Asset;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Stores which assets each battery has served, and when. */
@Repository
public class Fittings {
    private static final String NEWEST_FIRST = "ORDER BY fitted_at DESC, f.id DESC";

    /** {@code removedAt} is null while the battery still serves the asset. */
    public record Fitting(
            String asset, Instant fittedAt, @Nullable Instant removedAt) {}

    private final JdbcClient jdbc;
    private final EntityManager entities;

    Fittings(JdbcClient jdbc, EntityManager entities) {
        this.entities = entities;
        this.jdbc = jdbc;
    }

    /** Returns the fittings newest first. */
    public List<Fitting> of(Battery battery) {
        return jdbc.sql("SELECT name AS asset, f.* FROM fitting f JOIN asset a ON a.id = asset_id WHERE battery_id = ? "
                        + NEWEST_FIRST)
                .param(battery.id())
                .query(Fitting.class)
                .list();
    }

    public record Moment(long batteryId, Instant at) {}

    /** Returns the asset that each battery served at that moment, if it served one. */
    public Map<Moment, Asset> assetsAt(List<Moment> moments) {
        Map<Moment, Long> ids = new HashMap<>();
        jdbc.sql("""
                SELECT place, asset_id FROM unnest(?::bigint[], ?::timestamptz[]) WITH ORDINALITY AS m (battery_id, at, place),
                LATERAL (SELECT asset_id FROM fitting f
                         WHERE f.battery_id = m.battery_id AND m.at BETWEEN fitted_at AND coalesce(removed_at, 'infinity')
                         %s LIMIT 1) AS fitted""".formatted(NEWEST_FIRST))
                .param(moments.stream().mapToLong(Moment::batteryId).toArray())
                .param(moments.stream().map(each -> each.at().toString()).toArray(String[]::new))
                .query(row -> {
                    ids.put(moments.get(row.getInt(1) - 1), row.getLong(2));
                });
        Map<Moment, Asset> assets = new HashMap<>();
        ids.forEach((moment, id) -> assets.put(moment, entities.find(Asset.class, id)));
        return assets;
    }

    /** Ends the open fitting and opens one for the asset, if there is one and it differs. */
    void change(Battery battery, @Nullable Asset asset, Instant at) {
        Optional<Fitting> open =
                of(battery).stream().filter(each -> each.removedAt() == null).findFirst();
        if (open.map(each -> Battery.keyOf(each.asset()))
                .equals(Optional.ofNullable(Asset.nameOf(asset)).map(Battery::keyOf))) {
            return;
        }
        jdbc.sql("UPDATE fitting SET removed_at = greatest(fitted_at, ?) WHERE battery_id = ? AND removed_at IS NULL")
                .params(Timestamp.from(at), battery.id())
                .update();
        if (asset != null) {
            open(battery, asset, at);
        }
    }

    void open(Battery battery, Asset asset, Instant at) {
        jdbc.sql("INSERT INTO fitting (battery_id, asset_id, fitted_at) VALUES (?, ?, ?)")
                .params(battery.id(), asset.id(), Timestamp.from(at))
                .update();
    }
}
