package org.cellbench.cli;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.cellbench.cli.common.DataFolder;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.protocol.Secret;
import org.cellbench.service.access.Passwords;

/** Made at random when a data folder is first used, and kept in it. */
record Secrets(
        boolean demo,
        Instant createdAt,
        String databasePassword,
        String adminPassword,
        String apiToken,
        String edgeToken,
        String testerPassword) {
    static final String FILE = "secrets.json";

    static Secrets of(DataFolder folder, boolean demoIfNew) throws IOException {
        Optional<Secrets> kept = folder.read(FILE, Secrets.class);
        if (kept.isPresent()) {
            return kept.get();
        }
        if (EmbeddedPostgres.exists(folder.postgres())) {
            throw new IOException(folder.path().resolve(FILE)
                    + " is missing, and it held the database's password; restore it from a backup");
        }
        return generate(demoIfNew).saveTo(folder);
    }

    /** New ones are not saved yet: on a database that others share, they may never come to hold. */
    static Secrets keptOrProposed(DataFolder folder) throws IOException {
        return folder.read(FILE, Secrets.class).orElseGet(() -> generate(false));
    }

    static Secrets generate(boolean demo) {
        return new Secrets(
                demo,
                Instant.now(),
                Secret.generate(),
                Passwords.generate(),
                Secret.generate(),
                Secret.generate(),
                Secret.generate());
    }

    Secrets withNewEdgeToken(DataFolder folder) throws IOException {
        return new Secrets(
                        demo, createdAt, databasePassword, adminPassword, apiToken, Secret.generate(), testerPassword)
                .saveTo(folder);
    }

    Secrets saveTo(DataFolder folder) throws IOException {
        folder.write(FILE, this);
        return this;
    }

    @Override
    public String toString() {
        return "secrets";
    }
}
