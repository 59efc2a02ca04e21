package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;

/** Tells the service each tester's newest status and the size of the backlog, apart from the backlog itself. */
final class Heartbeat {

    /** Well within what the service takes, however much of it has to be escaped. */
    private static final int REQUEST_BYTES = 512 << 10;

    private static final int OVERHEAD_BYTES = 128;
    /** Behind a broker, anything may pass for a tester's id. */
    private static final int MOST_TESTERS = 10_000;

    private record Held(TesterStatus status, long sinceNanos) {}

    private final ServiceClient service;
    private final Spool spool;
    private final UplinkPace pace;
    private final Map<String, Held> unsent = new ConcurrentHashMap<>();
    private final Set<String> endedStops = ConcurrentHashMap.newKeySet();
    private final Map<String, StatusGist> gists = new ConcurrentHashMap<>();
    private final Wakeup changed = new Wakeup();
    private final Wakeup hasNews = new Wakeup();

    private volatile long backlogAgeMs;

    Heartbeat(ServiceClient service, Spool spool, UplinkPace pace, EdgeMeters meters) {
        this.pace = pace;
        this.service = service;
        this.spool = spool;
        meters.gauge("backlog.messages", spool::size);
        meters.gauge("backlog.age.seconds", () -> backlogAgeMs / 1000.0);
        meters.gauge("spool.blocked", () -> spool.isBlocked() ? 1 : 0);
    }

    void report(String tester, TesterStatus status) {
        if (unsent.size() < MOST_TESTERS || unsent.containsKey(tester)) {
            unsent.put(tester, new Held(status, System.nanoTime()));
            StatusGist gist = StatusGist.of(status);
            if (gists.size() >= MOST_TESTERS || !gist.equals(gists.put(tester, gist))) {
                hasNews.signal();
            }
            changed.signal();
        }
    }

    void reportEndedStop(String id) {
        endedStops.add(id);
        hasNews.signal();
        changed.signal();
    }

    void beat() throws IOException, SQLException, InterruptedException {
        backlogAgeMs = spool.ageMs();
        Map<String, Held> sending = Map.copyOf(unsent);
        List<Uplink.HeldStatus> statuses = new ArrayList<>();
        int bytes = 0;
        for (Map.Entry<String, Held> each : sending.entrySet()) {
            if (bytes > REQUEST_BYTES) {
                send(statuses);
                statuses.clear();
                bytes = 0;
            }
            byte[] json = Wire.write(each.getValue().status());
            long ageMs = TimeUnit.NANOSECONDS.toMillis(
                    System.nanoTime() - each.getValue().sinceNanos());
            statuses.add(new Uplink.HeldStatus(each.getKey(), ageMs, new String(json, UTF_8)));
            bytes += json.length + OVERHEAD_BYTES;
        }
        send(statuses);
        sending.forEach(unsent::remove);
        Thread.sleep(UplinkPace.HEARTBEAT_PERIOD.toMillis());
        changed.await(UplinkPace.IDLE_HEARTBEAT_PERIOD);
        hasNews.await(pace.statusGather());
    }

    private void send(List<Uplink.HeldStatus> statuses) throws IOException, InterruptedException {
        List<String> ended = List.copyOf(endedStops);
        service.send(new Uplink.Heartbeat(statuses, spool.size(), backlogAgeMs, spool.isBlocked(), ended));
        ended.forEach(endedStops::remove);
    }
}
