package org.cellbench.service.mail;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.sites.Sites;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** The record of letters that the mail server may have. One stays in it, in doubt, unless the server's answer is noted. */
@Component
class UnconfirmedMails {
    static final int KEPT_DAYS = 30;

    static final String IS_RECENT = "handed_at > :now::timestamptz - interval '" + KEPT_DAYS + " days'";

    private static final int MOST_SHOWN = 100;

    /** A letter, and how far its recipient has been told once it is theirs. */
    record Handover(UUID id, Recipient recipient, MailComposer.Letter letter, Recipient.Told after) {}

    record LetterInDoubt(String address, String handedAt, String subject, String body) {}

    private final JdbcClient jdbc;
    private final Recipients recipients;
    private final Sites sites;
    private final Clock clock;

    UnconfirmedMails(JdbcClient jdbc, Recipients recipients, Sites sites, Clock clock) {
        this.clock = clock;
        this.jdbc = jdbc;
        this.recipients = recipients;
        this.sites = sites;
    }

    /** From its commit on, no replica sends this letter again. False if another came first, or the recipient is gone. */
    @Transactional
    boolean begin(Handover handover) {
        Recipient recipient = handover.recipient();
        if (!recipients.move(recipient.id(), recipient.told(), handover.after())) {
            return false;
        }
        jdbc.sql("INSERT INTO letter_in_doubt VALUES (?, ?, ?, ?, ?)")
                .params(
                        handover.id(),
                        recipient.id(),
                        handover.letter().subject(),
                        handover.letter().body(),
                        Timestamp.from(clock.instant()))
                .update();
        jdbc.sql("DELETE FROM letter_in_doubt WHERE NOT " + IS_RECENT)
                .param("now", Timestamp.from(clock.instant()))
                .update();
        return true;
    }

    /** Makes the letter due again, if it was begun. If a later one has gone since, it stays on the list instead. */
    @Transactional
    void takeBack(Handover handover) {
        Recipient recipient = handover.recipient();
        boolean begun = jdbc.sql("SELECT EXISTS (SELECT FROM letter_in_doubt WHERE id = ?)")
                .param(handover.id())
                .query(Boolean.class)
                .single();
        if (begun && recipients.move(recipient.id(), handover.after(), recipient.told())) {
            forget(handover);
        }
    }

    void forget(Handover handover) {
        jdbc.sql("DELETE FROM letter_in_doubt WHERE id = ?")
                .param(handover.id())
                .update();
    }

    /** Newest first, of the recipients that the caller sees. */
    List<LetterInDoubt> inDoubt() {
        ZoneId home = sites.homeZone();
        return jdbc.sql("""
                        SELECT r.address, l.handed_at, s.time_zone, l.subject, l.body
                        FROM letter_in_doubt l JOIN recipient r ON r.id = l.recipient_id LEFT JOIN site s ON s.id = r.site_id
                        WHERE %s AND %s
                        ORDER BY l.handed_at DESC LIMIT :most""".formatted(IS_RECENT, Caller.current().sqlSeeing("r.site_id")))
                .param("most", MOST_SHOWN)
                .param("now", Timestamp.from(clock.instant()))
                .query((row, number) -> new LetterInDoubt(
                        row.getString(1),
                        Formats.dateTime(
                                row.getTimestamp(2).toInstant(),
                                row.getString(3) == null ? home : ZoneId.of(row.getString(3))),
                        row.getString(4),
                        row.getString(5)))
                .list();
    }
}
