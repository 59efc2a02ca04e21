package org.cellbench.service.assets;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.cellbench.service.input.InputCheck;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Finds assets by name. An asset is added when someone first names it, and each spelling is an asset of its own. */
@Component
public record Assets(JdbcClient jdbc) {
    private static final int NAME_CHARS = 100;

    public static @Nullable String checkedName(@Nullable String typed, InputCheck check) {
        return check.optionalLine("asset", "asset.input", typed, NAME_CHARS);
    }

    /** Returns null for no name. It uses SQL, since a JPA query would first check all of an import's batteries for changes. */
    public @Nullable Asset findOrAdd(@Nullable String name) {
        if (name == null) {
            return null;
        }
        return new Asset(
                idFrom("SELECT id FROM asset WHERE name = ?", name)
                        .or(() ->
                                idFrom("INSERT INTO asset (name) VALUES (?) ON CONFLICT DO NOTHING RETURNING id", name))
                        .orElseGet(() -> requireNonNull(findOrAdd(name)).id()),
                name);
    }

    private Optional<Long> idFrom(String sql, String name) {
        return jdbc.sql(sql).param(name).query(Long.class).optional();
    }
}
