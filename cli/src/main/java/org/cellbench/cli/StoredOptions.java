package org.cellbench.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.cellbench.cli.common.DataFolder;
import org.cellbench.cli.common.Lifetime;
import org.cellbench.postgres.Database;
import org.cellbench.postgres.EmbeddedPostgres;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that works on what an installation has stored. */
final class StoredOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder (data/workshop, or else the one last started).")
    @Nullable
    Path data;

    @Mixin
    DatabaseOptions database;

    /** A demo that was tried later must not take a real workshop's place. */
    DataFolder folder() throws IOException {
        DataFolder usual = DataFolder.of(data, DataFolder.WORKSHOP);
        return data != null || Files.exists(usual.path()) ? usual : DataFolder.latest();
    }

    /** Whether or not Cellbench is running on it. If not, it is started until the program ends. */
    Database reachDatabase() throws Exception {
        Database external = database.external();
        DataFolder folder = folder();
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
        Lifetime lifetime = new Lifetime();
        lifetime.start(lock::orElseThrow);
        return lifetime.start(() -> EmbeddedPostgres.start(folder.postgres(), password))
                .database();
    }
}
