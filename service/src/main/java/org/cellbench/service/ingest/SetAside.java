package org.cellbench.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.Tester;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Messages that could not be used, kept byte for byte with the reason. */
@Repository
class SetAside {
    record Kept(long id, Uplink.Spooled message) {}

    /** An edge agent's clock may say anything, and PostgreSQL takes only so much. */
    private static final long LATEST_UNIX_MS =
            Instant.parse("9999-01-01T00:00:00Z").toEpochMilli();

    private final JdbcClient jdbc;

    private final IngestMeters meters;

    SetAside(JdbcClient jdbc, IngestMeters meters) {
        this.meters = meters;
        this.jdbc = jdbc;
    }

    void keep(Site site, Uplink.Spooled message, String reason) {
        jdbc.sql("""
                        INSERT INTO set_aside (site_id, tester_id, payload, digest, reason, received_at)
                        VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING""")
                .params(
                        site.id(),
                        storable(message.tester()),
                        message.bytes(),
                        Secret.sha256((message.tester() + "/" + message.payload()).getBytes(UTF_8)),
                        storable(reason),
                        Timestamp.from(
                                Instant.ofEpochMilli(Math.max(0, Math.min(LATEST_UNIX_MS, message.receivedUnixMs())))))
                .update();
        meters.setAside();
    }

    long lastId() {
        return jdbc.sql("SELECT coalesce(max(id), 0) FROM set_aside")
                .query(Long.class)
                .single();
    }

    List<Kept> ofTester(Tester tester, long upToId) {
        return jdbc.sql("""
                        SELECT id, received_at, payload FROM set_aside
                        WHERE site_id = ? AND tester_id = ? AND id <= ? ORDER BY id LIMIT ?""")
                .params(tester.site().id(), tester.id(), upToId, Uplink.BATCH_MESSAGES)
                .query((row, number) -> new Kept(
                        row.getLong(1),
                        Uplink.Spooled.of(tester.id(), row.getTimestamp(2).getTime(), row.getBytes(3))))
                .list();
    }

    void remove(List<Kept> kept) {
        jdbc.sql("DELETE FROM set_aside WHERE id IN (:ids)")
                .param("ids", kept.stream().map(Kept::id).toList())
                .update();
    }

    /** A reason may quote the very character that made the message unusable. */
    private static String storable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}]", "?");
    }
}
