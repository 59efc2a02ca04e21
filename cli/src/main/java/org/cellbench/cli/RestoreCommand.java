package org.cellbench.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.cellbench.cli.backup.Restore;
import org.cellbench.cli.common.DataFolder;
import org.cellbench.cli.common.Lifetime;
import org.cellbench.postgres.Database;
import org.cellbench.postgres.EmbeddedPostgres;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "restore", description = "Bring a backup back, into an empty data folder.")
final class RestoreCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "As backup wrote it.")
    Path file;

    @Option(names = "--data", paramLabel = "DIR", description = "An empty or new folder (data/workshop).")
    @Nullable
    Path data;

    @Mixin
    DatabaseOptions database;

    @Override
    public Integer call() throws Exception {
        DataFolder folder = DataFolder.of(data, DataFolder.WORKSHOP);
        if (!folder.contents().isEmpty()) {
            throw new IOException(folder.path()
                    + " is not empty, and a restore overwrites nothing; choose another folder with --data");
        }
        Database external = database.external();
        try (Restore backup = Restore.open(file);
                FileChannel ignored = folder.lock()) {
            Secrets secrets = backup.json(Secrets.FILE, Secrets.class).orElseGet(() -> Secrets.generate(false));
            try {
                restore(backup, folder, secrets, external);
            } catch (Exception e) {
                for (Path made : folder.contents()) {
                    FileSystemUtils.deleteRecursively(made);
                }
                throw e;
            }
            System.err.println("Restored " + backup.manifest().summary() + ", as of "
                    + backup.manifest().takenAt() + ". Start it with `cellbench "
                    + (external != null ? "serve --database-url ..." : secrets.demo() ? "demo" : "up") + " --data "
                    + folder.path() + "`.");
        }
        System.out.println(folder.path());
        return 0;
    }

    /** The secrets come last: without them, a restore that was cut short cannot be started. */
    private static void restore(Restore backup, DataFolder folder, Secrets secrets, @Nullable Database external)
            throws Exception {
        backup.unpackFiles(folder.path(), name -> !name.equals(Secrets.FILE));
        if (external != null) {
            backup.loadInto(external);
        } else {
            try (EmbeddedPostgres postgres =
                    new Lifetime().start(() -> EmbeddedPostgres.start(folder.postgres(), secrets.databasePassword()))) {
                backup.loadInto(postgres.database());
            }
        }
        secrets.saveTo(folder);
    }
}
