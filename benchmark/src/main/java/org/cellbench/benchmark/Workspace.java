package org.cellbench.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.cellbench.cli.common.Lifetime;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

/** A temporary folder and the programs that run in it. Closing it, or pressing Ctrl-C, stops them and deletes the folder. */
public final class Workspace implements AutoCloseable {
    private final Path folder;
    private final Lifetime lifetime = new Lifetime();

    /** Creates the folder in {@code parent}, or in the system's temporary folder if that is null. */
    public Workspace(@Nullable Path parent) throws Exception {
        if (!Files.isDirectory(Path.of("/proc/self"))) {
            throw new IOException("the benchmark reads memory and processor time from /proc, so it needs Linux");
        }
        folder = (parent == null
                        ? Files.createTempDirectory("cellbench-bench")
                        : Files.createTempDirectory(Files.createDirectories(parent), "cellbench-bench"))
                .toAbsolutePath();
        lifetime.<AutoCloseable>start(() -> () -> FileSystemUtils.deleteRecursively(folder));
    }

    public Path folder() {
        return folder;
    }

    public <T extends AutoCloseable> T start(Callable<T> part) throws Exception {
        return lifetime.start(part);
    }

    @Override
    public void close() {
        lifetime.closeAll();
    }
}
