package org.cellbench.service;

import java.io.IOException;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationInfoService;
import org.flywaydb.core.api.configuration.FluentConfiguration;

/** Reads and migrates the database's schema before the service starts. */
public final class Schema {
    private Schema() {}

    /** Returns 0 for an empty database, and refuses a database from a newer Cellbench. */
    public static int versionOf(DataSource database) throws IOException {
        MigrationInfoService info = flyway(database).load().info();
        MigrationInfo current = info.current();
        int version = current == null ? 0 : current.getVersion().getMajor().intValue();
        requireKnown("the database", version, latest(info));
        return version;
    }

    public static int latest(DataSource database) {
        return latest(flyway(database).load().info());
    }

    private static int latest(MigrationInfoService info) {
        return Stream.of(info.all())
                .filter(migration -> migration.getState().isResolved())
                .mapToInt(migration -> migration.getVersion().getMajor().intValue())
                .max()
                .orElseThrow();
    }

    public static void requireKnown(String what, int version, DataSource database) throws IOException {
        requireKnown(what, version, latest(database));
    }

    private static void requireKnown(String what, int version, int latest) throws IOException {
        if (version > latest) {
            throw new IOException(what + " has schema " + version + ", from a newer Cellbench; this one knows " + latest
                    + ", and has changed nothing");
        }
    }

    public static void migrate(DataSource database, int toVersion) {
        flyway(database).target(String.valueOf(toVersion)).load().migrate();
    }

    private static FluentConfiguration flyway(DataSource database) {
        return Flyway.configure().dataSource(database);
    }
}
