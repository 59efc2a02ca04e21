package org.cellbench.service.ingest;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.cellbench.service.roles.Caller;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Counts what each sender has set aside, and what was dropped. A trigger takes removed messages off the count. */
@Component
record SetAsideTally(JdbcClient jdbc, IngestMeters meters, Clock clock) {
    record Sender(long siteId, String name, SetAsideKind kind) {}

    record Held(long messages, long bytes) {
        boolean exceeds(long mostMessages, long mostBytes) {
            return messages > mostMessages || bytes > mostBytes;
        }

        boolean fills(SetAsideKind.Room room) {
            return messages >= room.messages() || bytes >= room.bytes();
        }
    }

    record OfSite(long siteId, SetAsideKind kind, long senders, long messages, long bytes) {}

    /** {@code sender} is empty for unknown testers that had no room at all. */
    record Loss(String site, String sender, boolean waiting, long noRoom, long expired, Instant at, ZoneId timeZone) {}

    private static final String OF_SENDER = " WHERE (site_id, sender, kind) = (?, ?, ?)";

    /** Returns what the sender holds, and keeps other batches from changing that until the transaction ends. */
    Held lock(Sender sender) {
        return jdbc.sql("SELECT messages, bytes FROM set_aside_tally" + OF_SENDER + " FOR UPDATE")
                .params(sender.siteId(), sender.name(), sender.kind().name())
                .query((row, number) -> new Held(row.getLong(1), row.getLong(2)))
                .optional()
                .orElse(new Held(0, 0));
    }

    void countKept(Sender sender, long bytes) {
        jdbc.sql("""
                        INSERT INTO set_aside_tally AS t (site_id, sender, kind, messages, bytes) VALUES (?, ?, ?, 1, ?)
                        ON CONFLICT (site_id, sender, kind) DO UPDATE SET messages = t.messages + 1, bytes = t.bytes + excluded.bytes""")
                .params(sender.siteId(), sender.name(), sender.kind().name(), bytes)
                .update();
    }

    void countNoRoom(Sender sender) {
        countDropped(sender, 1, 0);
        meters.droppedForRoom();
    }

    void countExpired(Sender sender, int messages) {
        countDropped(sender, 0, messages);
        meters.expired(messages);
    }

    private void countDropped(Sender sender, int noRoom, int expired) {
        jdbc.sql("""
                        INSERT INTO set_aside_tally AS t (site_id, sender, kind, no_room, expired, dropped_at) VALUES (?, ?, ?, ?, ?, ?)
                        ON CONFLICT (site_id, sender, kind) DO UPDATE
                        SET no_room = t.no_room + excluded.no_room, expired = t.expired + excluded.expired, dropped_at = excluded.dropped_at""")
                .params(sender.siteId(), sender.name(), sender.kind().name(), noRoom, expired)
                .param(Timestamp.from(clock.instant()))
                .update();
    }

    List<OfSite> bySite() {
        return jdbc.sql("""
                        SELECT site_id, kind, count(*) FILTER (WHERE messages > 0) AS senders, sum(messages) AS messages, sum(bytes) AS bytes
                        FROM set_aside_tally GROUP BY 1, 2""").query(OfSite.class).list();
    }

    /** Returns the losses at the caller's sites. Those of messages that waited come first, and then the latest. */
    List<Loss> losses() {
        return jdbc.sql("""
                        SELECT s.name, sender, kind = 'WAITING', no_room, expired, dropped_at, s.time_zone
                        FROM set_aside_tally JOIN site s ON s.id = site_id WHERE dropped_at IS NOT NULL AND %s
                        ORDER BY 3 DESC, dropped_at DESC, sender""".formatted(Caller.current().sqlOnSites("site_id")))
                .query((row, number) -> new Loss(
                        row.getString(1),
                        row.getString(2),
                        row.getBoolean(3),
                        row.getLong(4),
                        row.getLong(5),
                        row.getTimestamp(6).toInstant(),
                        ZoneId.of(row.getString(7))))
                .list();
    }

    /** Forgets the senders that hold nothing, and have lost nothing since that time. */
    void forgetIdle(Instant since) {
        jdbc.sql("DELETE FROM set_aside_tally WHERE messages = 0 AND coalesce(dropped_at < ?, true)")
                .param(Timestamp.from(since))
                .update();
    }
}
