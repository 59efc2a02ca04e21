package org.cellbench.service;

import java.io.IOException;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.configuration.FluentConfiguration;

/** The versions of the database's schema, for work on a database before the service has it. */
public final class Schema {
    private Schema() {}

    /** 0 for an empty database. One from a newer Cellbench is refused, and only read. */
    public static int versionOf(DataSource database) throws IOException {
        MigrationInfo current = flyway(database).load().info().current();
        int version = current == null ? 0 : current.getVersion().getMajor().intValue();
        requireKnown("the database", version, database);
        return version;
    }

    public static int latest(DataSource database) {
        return Stream.of(flyway(database).load().info().all())
                .filter(migration -> migration.getState().isResolved())
                .mapToInt(migration -> migration.getVersion().getMajor().intValue())
                .max()
                .orElseThrow();
    }

    public static void requireKnown(String what, int version, DataSource database) throws IOException {
        int latest = latest(database);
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
