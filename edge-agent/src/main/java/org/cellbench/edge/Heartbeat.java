package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;

/** Tells the service each tester's newest status and the size of the backlog, apart from the backlog itself. */
final class Heartbeat {
    private static final Duration IDLE = Duration.ofSeconds(2);
    private static final long GATHER_MS = 100;

    private record Held(TesterStatus status, long sinceNanos) {}

    private final ServiceClient service;
    private final Spool spool;
    private final Map<String, Held> unsent = new ConcurrentHashMap<>();
    private final Wakeup changed = new Wakeup();

    Heartbeat(ServiceClient service, Spool spool) {
        this.service = service;
        this.spool = spool;
    }

    void report(String tester, TesterStatus status) {
        unsent.put(tester, new Held(status, System.nanoTime()));
        changed.signal();
    }

    void beat() throws IOException, SQLException, InterruptedException {
        Map<String, Held> sending = Map.copyOf(unsent);
        List<Uplink.HeldStatus> statuses = new ArrayList<>();
        sending.forEach((tester, held) -> statuses.add(new Uplink.HeldStatus(
                tester,
                TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - held.sinceNanos()),
                new String(Wire.write(held.status()), UTF_8))));
        Spool.Backlog backlog = spool.backlog();
        service.send(new Uplink.Heartbeat(statuses, backlog.messages(), backlog.ageMs()));
        sending.forEach(unsent::remove);
        Thread.sleep(GATHER_MS);
        changed.await(IDLE);
    }
}
