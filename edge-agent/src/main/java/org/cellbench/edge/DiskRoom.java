package org.cellbench.edge;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the spool from filling its disk. SQLite needs room even to delete, so a spool on a full disk could never drain.
 * For when something else fills the disk, a file is kept that can be given up.
 */
final class DiskRoom {
    private static final Logger LOG = LoggerFactory.getLogger(DiskRoom.class);
    /** Twice what SQLite lets its log grow to. */
    private static final int BALLAST_BYTES = 8 << 20;

    private static final long KEPT_FREE_BYTES = 2L * BALLAST_BYTES;
    /** With this much, messages still pass through to a service that answers. */
    private static final long ALWAYS_ALLOWED_BYTES = 1 << 20;

    private final File folder;
    private final Path ballast;
    private boolean hasBallast;

    DiskRoom(Path folder) {
        this.folder = folder.toFile();
        this.ballast = folder.resolve("spool.reserve");
        this.hasBallast = Files.exists(ballast);
    }

    /** {@code reusableBytes} lie within the file, where delivered messages were. */
    boolean allowsMore(long usedBytes, long reusableBytes) {
        return tend() > KEPT_FREE_BYTES || usedBytes < ALWAYS_ALLOWED_BYTES || reusableBytes > 2 * ALWAYS_ALLOWED_BYTES;
    }

    /** Gives the ballast up or takes it on, as the disk allows. Returns the bytes that were free. */
    synchronized long tend() {
        long freeBytes = folder.getUsableSpace();
        try {
            if (hasBallast && freeBytes < BALLAST_BYTES) {
                hasBallast = false;
                Files.deleteIfExists(ballast);
            } else if (!hasBallast && freeBytes > KEPT_FREE_BYTES + 2L * BALLAST_BYTES) {
                hasBallast = true;
                writeBallast();
            }
        } catch (IOException e) {
            LOG.warn("Could not keep room for the spool in reserve: {}", e.toString());
        }
        return freeBytes;
    }

    /** Random, since a file system may compress zeros to nothing. */
    private void writeBallast() throws IOException {
        byte[] block = new byte[1 << 20];
        try (OutputStream out = Files.newOutputStream(ballast)) {
            for (int written = 0; written < BALLAST_BYTES; written += block.length) {
                ThreadLocalRandom.current().nextBytes(block);
                out.write(block);
            }
        }
    }
}
