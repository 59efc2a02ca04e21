package org.cellbench.service.database;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Pattern;
import org.cellbench.protocol.Uplink;
import org.jspecify.annotations.Nullable;

/** The kind of work that a thread does, which decides whose database connections it may use. */
public enum Workload {
    /** Pages, imports, exports and the rest of the API. */
    ORDINARY,
    /** Sweeps, and all else that nobody is waiting for. */
    BACKGROUND,
    /** What edge agents send, and the health checks that keep a proxy sending it here. */
    UPLINK,
    /** A Stop, and the way of a command to its edge agent. */
    STOP;

    /** Closing it puts the thread back in the lane that it came from. */
    public interface Stay extends AutoCloseable {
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

    public Stay enter() {
        Workload before = CURRENT.get();
        CURRENT.set(this);
        return () -> CURRENT.set(before);
    }

    /** For work on a thread that serves no request. */
    public void run(Runnable work) {
        try (Stay unused = enter()) {
            work.run();
        }
    }
}
