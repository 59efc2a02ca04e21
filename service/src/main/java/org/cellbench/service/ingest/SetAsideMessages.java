package org.cellbench.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.ingest.SetAsideTally.Held;
import org.cellbench.service.ingest.SetAsideTally.Sender;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.ReceivedMessage;
import org.cellbench.service.testers.Tester;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Keeps the messages that could not be used, byte for byte, with the reason, as far as their sender has room. */
@Component
record SetAsideMessages(JdbcClient jdbc, SetAsideTally tally, SetAsideSweep sweep, IngestMeters meters, Clock clock) {
    record Kept(long id, ReceivedMessage message) {}

    /** An edge agent's clock may give any time, but PostgreSQL's range is limited. */
    private static final long LATEST_UNIX_MS =
            Instant.parse("9999-01-01T00:00:00Z").toEpochMilli();

    /** This is longer than any real name, and short enough for an index. */
    private static final int SENDER_CHARS = 200;

    /** Marks a transaction that tries kept messages again. Those that still fail had room before, and so they keep it. */
    private static final TransactionSynchronization RETRYING = new TransactionSynchronization() {};

    void keep(Site site, ReceivedMessage message, String reason) {
        insert(site, message, reason, false);
    }

    /** Keeps a message until its tester is added to the site. */
    void keepForTester(Site site, ReceivedMessage message) {
        insert(
                site,
                message,
                "site " + site.code() + " has no tester " + message.tester()
                        + "; add it, and its messages are taken in",
                true);
    }

    private void insert(Site site, ReceivedMessage message, String reason, boolean awaitsTester) {
        meters.setAside();
        String name = storable(message.tester());
        Sender sender = new Sender(
                site.id(),
                name.substring(0, Math.min(name.length(), SENDER_CHARS)),
                awaitsTester || FeedLogin.isName(name) ? SetAsideKind.WAITING : SetAsideKind.UNUSABLE);
        byte[] payload = message.payload();
        // The digests that are already stored were taken of the Base64.
        byte[] digest =
                Secret.sha256((message.tester() + "/" + Base64.getEncoder().encodeToString(payload)).getBytes(UTF_8));
        if (isKept(site, digest)) {
            return;
        }

        String why = storable(reason);
        long bytes = (long) payload.length + why.getBytes(UTF_8).length;
        if (!isRetrying() && !makeRoom(sender, bytes, awaitsTester)) {
            return;
        }
        int inserted = jdbc.sql("""
                        INSERT INTO set_aside (site_id, tester_id, kind, payload, digest, reason, awaits_tester, kept_at, received_at)
                        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING""")
                .params(
                        site.id(),
                        sender.name(),
                        sender.kind().name(),
                        payload,
                        digest,
                        why,
                        awaitsTester,
                        Timestamp.from(clock.instant()),
                        Timestamp.from(
                                Instant.ofEpochMilli(Math.max(0, Math.min(LATEST_UNIX_MS, message.receivedUnixMs())))))
                .update();
        if (inserted == 1) {
            tally.countKept(sender, bytes);
        }
    }

    /** A message that comes again needs no room, and is no loss. */
    private boolean isKept(Site site, byte[] digest) {
        return jdbc.sql("SELECT EXISTS (SELECT FROM set_aside WHERE site_id = ? AND digest = ?)")
                .params(site.id(), digest)
                .query(Boolean.class)
                .single();
    }

    private static boolean isRetrying() {
        return TransactionSynchronizationManager.getSynchronizations().contains(RETRYING);
    }

    /** Returns false if the message is dropped. Only the sender's own unusable messages are ever removed for it. */
    private boolean makeRoom(Sender sender, long bytes, boolean isUnknown) {
        Held held = tally.lock(sender);
        boolean siteIsFull = sweep.isSiteFull(sender);
        if (siteIsFull && isUnknown) {
            // Names can be made up without end, so they have no reserved room, and a new one gets no tally of its own.
            tally.countNoRoom(held.messages() > 0 ? sender : new Sender(sender.siteId(), "", sender.kind()));
            return false;
        }
        SetAsideKind.Room room =
                siteIsFull || sweep.isServiceFull(sender.kind()) ? SetAsideKind.RESERVED : sender.kind().ofSender;
        // A sender that holds more than its room keeps that, but does not grow.
        long messagesBeforeIt = Math.max(room.messages(), held.messages()) - 1;
        long bytesBeforeIt = Math.max(room.bytes(), held.bytes()) - bytes;
        while (held.exceeds(messagesBeforeIt, bytesBeforeIt)) {
            tally.countNoRoom(sender);
            if (sender.kind() == SetAsideKind.WAITING || bytesBeforeIt < 0 || !removeOldest(sender)) {
                return false;
            }
            held = tally.lock(sender);
        }
        return true;
    }

    private boolean removeOldest(Sender sender) {
        return jdbc.sql(
                                "DELETE FROM set_aside WHERE id = (SELECT min(id) FROM set_aside WHERE site_id = ? AND tester_id = ? AND kind = ?)")
                        .params(sender.siteId(), sender.name(), sender.kind().name())
                        .update()
                == 1;
    }

    /** Returns the ids of the testers that have been added since their messages were set aside. */
    List<String> awaitedTesters() {
        return jdbc.sql("""
                        SELECT id FROM tester t WHERE EXISTS (
                            SELECT FROM set_aside WHERE awaits_tester AND site_id = t.site_id AND tester_id = t.id OFFSET 0)""").query((row, number) -> row.getString(1)).list();
    }

    /** Returns the oldest batch of the messages that wait for this tester. */
    List<Kept> awaiting(Tester tester) {
        return oldest(tester.site().id(), tester.id(), "awaits_tester");
    }

    /** Returns the oldest batch of a feed's messages. */
    List<Kept> ofFeed(long siteId, long feedId, long upToId) {
        return oldest(siteId, FeedLogin.nameOf(feedId), "id <= " + upToId);
    }

    long lastId() {
        return jdbc.sql("SELECT coalesce(max(id), 0) FROM set_aside")
                .query(Long.class)
                .single();
    }

    private List<Kept> oldest(long siteId, String sender, String condition) {
        return jdbc.sql("SELECT id, received_at, payload FROM set_aside WHERE site_id = ? AND tester_id = ? AND "
                        + condition + " ORDER BY id LIMIT ?")
                .params(siteId, sender, Uplink.BATCH_MESSAGES)
                .query((row, number) -> new Kept(
                        row.getLong(1),
                        new ReceivedMessage(sender, row.getTimestamp(2).getTime(), row.getBytes(3))))
                .list();
    }

    /** Call this in the transaction that tries them again. */
    void remove(List<Kept> kept) {
        TransactionSynchronizationManager.registerSynchronization(RETRYING);
        jdbc.sql("DELETE FROM set_aside WHERE id IN (:ids)")
                .param("ids", kept.stream().map(Kept::id).toList())
                .update();
    }

    /** A reason may quote the very character that made the message unusable. */
    private static String storable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}]", "?");
    }
}
