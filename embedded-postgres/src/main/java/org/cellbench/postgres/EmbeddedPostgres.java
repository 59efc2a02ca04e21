package org.cellbench.postgres;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.FileSystemUtils;

/** A durable PostgreSQL on loopback, behind a password. It is started again if it dies. The caller locks the folder. */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);
    private static final String USER = "cellbench";
    private static final String PID_FILE = "postmaster.pid";
    private static final int START_TRIES = 10;
    private static final long RETRY_MS = 500;

    private final Path data;
    private final PostgresPrograms programs;
    private final String password;
    private final int port;
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor();
    private boolean closed;

    private EmbeddedPostgres(Path home, String password) throws IOException, InterruptedException {
        this.data = home.resolve("data");
        this.programs = PostgresPrograms.in(home);
        this.password = password;
        this.port = FreePort.onLoopback();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The watchdog runs until close().
    public static EmbeddedPostgres start(Path folder, String password) throws IOException, InterruptedException {
        Path home = Files.createDirectories(folder).toRealPath();
        for (char special : Platform.THIS.shellCharacters().toCharArray()) {
            if (home.toString().indexOf(special) >= 0) {
                throw new IOException("PostgreSQL cannot run from a path with " + special
                        + " in it; choose another folder with --data");
            }
        }
        requireOwnVersion(home);
        EmbeddedPostgres server = new EmbeddedPostgres(home, password);
        if (!Files.isDirectory(server.data)) {
            server.initialise(home);
        }
        server.programs.handOver();
        // A server outlives a killed Cellbench.
        server.stopIfRunning();
        server.launch();
        server.watchdog.scheduleWithFixedDelay(server::reviveIfDead, 1, 1, TimeUnit.SECONDS);
        return server;
    }

    private static void requireOwnVersion(Path home) throws IOException {
        Path note = home.resolve("data/PG_VERSION");
        String major = Files.exists(note) ? Files.readString(note).strip() : null;
        if (major != null && !PostgresPrograms.VERSION.startsWith(major + ".")) {
            throw new IOException(home + " holds a database of PostgreSQL " + major + ", and this Cellbench has "
                    + PostgresPrograms.VERSION + "; back it up with the release that made it, and restore that");
        }
    }

    public static boolean exists(Path folder) {
        return Files.exists(folder.resolve("data"));
    }

    /** The server that another Cellbench is running on this folder. */
    public static Database runningIn(Path folder, String password) throws IOException {
        Path pidFile = folder.resolve("data").resolve(PID_FILE);
        List<String> lines = Files.exists(pidFile) ? linesOf(pidFile) : List.of();
        if (lines.size() < 4 || !lines.get(3).matches("\\d{1,5}")) {
            throw new IOException("the database in " + folder + " is starting or stopping; try again in a moment");
        }
        return at(Integer.parseInt(lines.get(3)), password);
    }

    public Database database() {
        return at(port, password);
    }

    private static Database at(int port, String password) {
        return new Database("jdbc:postgresql://127.0.0.1:" + port + "/postgres", USER, password);
    }

    /** Under another name until it is whole, so that a start cut short leaves no half database. */
    private void initialise(Path home) throws IOException, InterruptedException {
        Path draft = home.resolve("data-initialising");
        FileSystemUtils.deleteRecursively(draft);
        Path passwordFile = Files.writeString(Files.createTempFile(home, "password", ""), password);
        try {
            programs.handOver();
            programs.run(
                    draft,
                    "initdb",
                    "--username=" + USER,
                    "--pwfile=" + passwordFile,
                    "--auth=scram-sha-256",
                    "--encoding=UTF8",
                    "--locale-provider=builtin",
                    "--builtin-locale=C.UTF-8",
                    "--no-instructions");
        } finally {
            Files.delete(passwordFile);
        }
        Files.move(draft, data);
    }

    private void launch() throws IOException, InterruptedException {
        // On the command line, these win over anything in the configuration files.
        String settings = "-p " + port
                + " -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=on -c synchronous_commit=on -c full_page_writes=on"
                // Each run's row changes a few times. An early vacuum lets the next runs reuse that space.
                + " -c autovacuum_naptime=5"
                + " -c logging_collector=on -c log_filename=%a.log -c log_truncate_on_rotation=on";
        for (int tries = 1; ; tries++) {
            // No server of this folder is running, so this is from a crash, or was copied with the folder.
            Files.deleteIfExists(data.resolve(PID_FILE));
            try {
                programs.run(
                        data,
                        "pg_ctl",
                        "start",
                        "--wait",
                        "--timeout=600",
                        "--silent",
                        "--log=start.log",
                        "--options=" + settings);
                return;
            } catch (IOException e) {
                // The workers of a killed server take a moment to notice, and hold its memory until they do.
                stopIfRunning();
                if (tries == START_TRIES) {
                    throw e;
                }
                Thread.sleep(RETRY_MS);
            }
        }
    }

    /** The process in the pid file counts only if it is a PostgreSQL working in this very folder. */
    private boolean isRunning() throws IOException {
        try {
            List<String> lines = linesOf(data.resolve(PID_FILE));
            if (lines.size() < 2 || !lines.get(0).matches("\\d{1,10}")) {
                return false;
            }
            boolean isPostgres = ProcessHandle.of(Long.parseLong(lines.get(0)))
                    .flatMap(process -> process.info().command())
                    .filter(command -> command.contains(File.separator + "postgres"))
                    .isPresent();
            Path itsFolder = Files.isDirectory(Path.of("/proc/self"))
                    ? Path.of("/proc", lines.get(0), "cwd")
                    : Path.of(lines.get(1));
            return isPostgres && Files.isSameFile(itsFolder, data);
        } catch (NoSuchFileException | AccessDeniedException notOurs) {
            return false;
        }
    }

    /** It holds the folder's path, which on Windows is not in UTF-8. */
    private static List<String> linesOf(Path pidFile) throws IOException {
        Charset ofThisSystem = Charset.forName(System.getProperty("native.encoding"));
        return new String(Files.readAllBytes(pidFile), ofThisSystem).lines().toList();
    }

    private void stopIfRunning() throws IOException, InterruptedException {
        if (isRunning()) {
            programs.run(data, "pg_ctl", "stop", "--wait", "--mode=fast", "--silent");
        }
    }

    private synchronized void reviveIfDead() {
        try {
            if (!closed && !isRunning()) {
                LOG.warn("PostgreSQL has stopped; starting it again");
                launch();
            }
        } catch (IOException e) {
            LOG.error("{}", e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        watchdog.shutdown();
        try {
            stopIfRunning();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
