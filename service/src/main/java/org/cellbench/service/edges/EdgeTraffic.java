package org.cellbench.service.edges;

import static java.util.Objects.requireNonNull;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.events.Sweep;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** What the edge agents' frequent requests need of their register, without loading an entity for each. */
@Component
public class EdgeTraffic {
    /** The more agents there are, the longer each gathers, so that the number of requests grows slowly. */
    private static final int AGENTS_PER_GATHER_MS = 2;

    /** This leaves half of the half second in which a message should be stored. */
    private static final int LONGEST_GATHER_MS = 250;

    /** A heartbeat with its sender. */
    public record Beat(long edgeId, long siteId, Uplink.Heartbeat heartbeat, Instant at) {
        public boolean spoolBlocked() {
            return Boolean.TRUE.equals(heartbeat.spoolBlocked());
        }
    }

    private final JdbcClient jdbc;
    private final Clock clock;

    /** An edge agent never changes its site. */
    private final Map<Long, Long> siteIds = new ConcurrentHashMap<>();

    private volatile long gatherMs;

    EdgeTraffic(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    public long siteIdOf(long edgeId) {
        Long known = siteIds.get(edgeId);
        long siteId = known != null
                ? known
                : requireNonNull(jdbc.sql("SELECT site_id FROM edge WHERE id = ?")
                        .param(edgeId)
                        .query((row, number) -> row.getLong(1))
                        .single());
        siteIds.putIfAbsent(edgeId, siteId);
        return siteId;
    }

    /** Stores at most one heartbeat of each edge agent. */
    public void record(Collection<Beat> beats) {
        jdbc.sql("""
                UPDATE edge SET heard_at = to_timestamp(b.at_ms / 1e3), backlog_messages = b.messages, backlog_age_ms = b.age_ms,
                    spool_blocked = b.blocked
                FROM unnest(?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::boolean[]) AS b (id, at_ms, messages, age_ms, blocked)
                WHERE edge.id = b.id""")
                .param(beats.stream().mapToLong(Beat::edgeId).toArray())
                .param(beats.stream()
                        .mapToLong(each -> each.at().toEpochMilli())
                        .toArray())
                .param(beats.stream()
                        .mapToLong(each -> each.heartbeat().backlogMessages())
                        .toArray())
                .param(beats.stream()
                        .mapToLong(each -> each.heartbeat().backlogAgeMs())
                        .toArray())
                .param(beats.stream().map(Beat::spoolBlocked).toArray(Boolean[]::new))
                .update();
    }

    /** Returns the value of {@link Uplink#GATHER_HEADER}. */
    public String gatherMs() {
        return String.valueOf(gatherMs);
    }

    /** Agents that were heard in the last day count, so that all are slowed from the moment they return after an outage. */
    @Sweep
    void countAgents() {
        long agents = jdbc.sql(
                        "SELECT count(*) FROM edge WHERE NOT revoked AND heard_at > ?::timestamptz - interval '1 day'")
                .param(Timestamp.from(clock.instant()))
                .query(Long.class)
                .single();
        gatherMs = Math.min(LONGEST_GATHER_MS, agents / AGENTS_PER_GATHER_MS);
    }
}
