package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import org.cellbench.cli.common.SecretSetting;
import org.cellbench.postgres.Database;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that can work on a PostgreSQL other than the embedded one. */
final class DatabaseOptions {
    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "Such as jdbc:postgresql://db:5432/cellbench; or set CELLBENCH_DATABASE_URL.")
    @Nullable
    String url;

    @Option(
            names = "--database-user",
            paramLabel = "NAME",
            defaultValue = "${env:CELLBENCH_DATABASE_USER:-cellbench}",
            description = "Its password comes from CELLBENCH_DATABASE_PASSWORD.")
    String user;

    /** Null for the embedded one. */
    @Nullable
    Database external() throws IOException {
        String address = url != null ? url : System.getenv("CELLBENCH_DATABASE_URL");
        if (address == null) {
            return null;
        }
        Database database =
                new Database(address, user, requireNonNullElse(SecretSetting.read("CELLBENCH_DATABASE_PASSWORD"), ""));
        database.requireReachable();
        return database;
    }
}
