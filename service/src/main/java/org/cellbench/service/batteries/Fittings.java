package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNullElse;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The assets that each battery has served, and when. */
@Repository
public class Fittings {
    /** {@code removedAt} is null while it is still there. */
    public record Fitting(
            String asset, Instant fittedAt, @Nullable Instant removedAt) {}

    private final JdbcClient jdbc;

    Fittings(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Newest first. */
    public List<Fitting> of(Battery battery) {
        return jdbc.sql("SELECT * FROM fitting WHERE battery_id = ? ORDER BY fitted_at DESC, id DESC")
                .param(battery.id())
                .query(Fitting.class)
                .list();
    }

    public Optional<String> assetAt(Battery battery, Instant time) {
        return of(battery).stream()
                .filter(each ->
                        !each.fittedAt().isAfter(time) && !time.isAfter(requireNonNullElse(each.removedAt(), time)))
                .map(Fitting::asset)
                .findFirst();
    }

    /** Ends the fitting that is open, unless it is to this asset already. Null only ends it. */
    void change(Battery battery, @Nullable String asset, Instant at) {
        Optional<Fitting> open =
                of(battery).stream().filter(each -> each.removedAt() == null).findFirst();
        if (open.map(each -> Battery.keyOf(each.asset()))
                .equals(Optional.ofNullable(asset).map(Battery::keyOf))) {
            return;
        }
        jdbc.sql("UPDATE fitting SET removed_at = greatest(fitted_at, ?) WHERE battery_id = ? AND removed_at IS NULL")
                .params(Timestamp.from(at), battery.id())
                .update();
        if (asset != null) {
            open(battery, asset, at);
        }
    }

    void open(Battery battery, String asset, Instant at) {
        jdbc.sql("INSERT INTO fitting (battery_id, asset, fitted_at) VALUES (?, ?, ?)")
                .params(battery.id(), asset, Timestamp.from(at))
                .update();
    }
}
