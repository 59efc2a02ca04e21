package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Optional;
import org.cellbench.cli.postgres.Database;
import org.cellbench.cli.postgres.EmbeddedPostgres;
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
                new Database(address, user, requireNonNullElse(System.getenv("CELLBENCH_DATABASE_PASSWORD"), ""));
        database.requireReachable();
        return database;
    }

    /** The folder's database, whether or not Cellbench is running on it. If not, it is started for this lifetime. */
    Database reach(Lifetime lifetime, DataFolder folder) throws Exception {
        Database external = external();
        if (external != null) {
            return external;
        } else if (!EmbeddedPostgres.exists(folder.postgres())) {
            throw new IOException(
                    folder.path() + " holds no database; give --data, or --database-url for your own PostgreSQL");
        }
        String password = Secrets.of(folder, false).databasePassword();
        Optional<FileChannel> lock = folder.tryLock();
        if (lock.isEmpty()) {
            Database running = EmbeddedPostgres.runningIn(folder.postgres(), password);
            running.requireReachable();
            return running;
        }
        lifetime.start(lock::orElseThrow);
        return lifetime.start(() -> EmbeddedPostgres.start(folder.postgres(), password))
                .database();
    }
}
