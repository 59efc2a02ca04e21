package org.cellbench.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Optional;
import org.cellbench.protocol.Secret;
import org.cellbench.service.access.Users;

/** Made at random when a data folder is first used, and kept in it. */
record Secrets(
        boolean demo,
        Instant createdAt,
        String databasePassword,
        String adminPassword,
        String apiToken,
        String edgeToken,
        String testerPassword) {
    private static final String FILE = "secrets.json";

    static Secrets of(DataFolder folder, boolean demoIfNew) throws IOException {
        Optional<Secrets> kept = folder.read(FILE, Secrets.class);
        if (kept.isPresent()) {
            return kept.get();
        }
        if (Files.exists(folder.postgres().resolve("data"))) {
            throw new IOException(folder.path().resolve(FILE)
                    + " is missing, and it held the database's password; restore it from a backup");
        }
        return new Secrets(
                        demoIfNew,
                        Instant.now(),
                        Secret.generate(),
                        Users.newPassword(),
                        Secret.generate(),
                        Secret.generate(),
                        Secret.generate())
                .saveTo(folder);
    }

    Secrets withNewEdgeToken(DataFolder folder) throws IOException {
        return new Secrets(
                        demo, createdAt, databasePassword, adminPassword, apiToken, Secret.generate(), testerPassword)
                .saveTo(folder);
    }

    private Secrets saveTo(DataFolder folder) throws IOException {
        folder.write(FILE, this);
        return this;
    }

    @Override
    public String toString() {
        return "secrets";
    }
}
