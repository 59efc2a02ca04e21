package org.cellbench.service.database;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Pattern;
import org.cellbench.protocol.Uplink;
import org.jspecify.annotations.Nullable;

/** The kind of work that a thread does, which decides whose database connections it may use. */
public enum Workload {
    /** This covers pages, imports, exports and the rest of the API. */
    ORDINARY,
    /** This covers sweeps, and all other work that nobody is waiting for. */
    BACKGROUND,
    /** This covers what edge agents send, its grading, and the health checks that a proxy relies on. */
    UPLINK,
    /** This covers Stop, and the delivery of commands to edge agents. */
    STOP;

    /** Closing it restores the thread's previous workload. */
    public interface Scope extends AutoCloseable {
        @Override
        void close();
    }

    private static final ThreadLocal<@Nullable Workload> CURRENT = new ThreadLocal<>();
    private static final Pattern STOP_ROUTES =
            Pattern.compile("/bench/[^/]+/stop|/api/v1/testers/[^/]+/commands|" + Uplink.COMMANDS);
    private static final Pattern UPLINK_ROUTES = Pattern.compile(Uplink.ROOT + "/.*|/actuator/health(/.*)?");

    static Workload current() {
        return requireNonNullElse(CURRENT.get(), BACKGROUND);
    }

    public static Workload ofRoute(String path) {
        if (STOP_ROUTES.matcher(path).matches()) {
            return STOP;
        }
        return UPLINK_ROUTES.matcher(path).matches() ? UPLINK : ORDINARY;
    }

    public Scope enter() {
        Workload before = CURRENT.get();
        CURRENT.set(this);
        return () -> CURRENT.set(before);
    }

    /** Runs work as this workload, on a thread that serves no request. */
    public void run(Runnable work) {
        try (Scope unused = enter()) {
            work.run();
        }
    }
}
