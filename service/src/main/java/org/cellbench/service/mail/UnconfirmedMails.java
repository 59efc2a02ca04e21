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

/** Records each mail that the server may have. A mail stays recorded as in doubt until the server answers. */
@Component
class UnconfirmedMails {
    static final int KEPT_DAYS = 30;

    static final String IS_RECENT = "handed_at > :now::timestamptz - interval '" + KEPT_DAYS + " days'";

    private static final int MAX_SHOWN = 100;

    /** A mail, and its recipient's position once it has been sent. */
    record PendingMail(UUID id, Recipient recipient, MailComposer.MailText text, Recipient.Position after) {}

    record MailInDoubt(String address, String handedAt, String subject, String body) {}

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

    /** Marks the mail as sent. Returns false if another replica came first, or the recipient was removed. */
    @Transactional
    boolean begin(PendingMail mail) {
        Recipient recipient = mail.recipient();
        if (!recipients.move(recipient.id(), recipient.position(), mail.after())) {
            return false;
        }
        jdbc.sql("INSERT INTO letter_in_doubt VALUES (?, ?, ?, ?, ?)")
                .params(
                        mail.id(),
                        recipient.id(),
                        mail.text().subject(),
                        mail.text().body(),
                        Timestamp.from(clock.instant()))
                .update();
        jdbc.sql("DELETE FROM letter_in_doubt WHERE NOT " + IS_RECENT)
                .param("now", Timestamp.from(clock.instant()))
                .update();
        return true;
    }

    /** Makes a mail due again. If a later one has been sent since, this one stays listed as in doubt instead. */
    @Transactional
    void makeDueAgain(PendingMail mail) {
        Recipient recipient = mail.recipient();
        boolean begun = jdbc.sql("SELECT EXISTS (SELECT FROM letter_in_doubt WHERE id = ?)")
                .param(mail.id())
                .query(Boolean.class)
                .single();
        if (begun && recipients.move(recipient.id(), mail.after(), recipient.position())) {
            forget(mail);
        }
    }

    void forget(PendingMail mail) {
        jdbc.sql("DELETE FROM letter_in_doubt WHERE id = ?").param(mail.id()).update();
    }

    /** Lists the mails in doubt of the recipients that the caller sees, newest first. */
    List<MailInDoubt> inDoubt() {
        ZoneId home = sites.homeZone();
        return jdbc.sql("""
                        SELECT r.address, l.handed_at, s.time_zone, l.subject, l.body
                        FROM letter_in_doubt l JOIN recipient r ON r.id = l.recipient_id LEFT JOIN site s ON s.id = r.site_id
                        WHERE %s AND %s
                        ORDER BY l.handed_at DESC LIMIT :most""".formatted(IS_RECENT, Caller.current().sqlOnSites("r.site_id")))
                .param("most", MAX_SHOWN)
                .param("now", Timestamp.from(clock.instant()))
                .query((row, number) -> new MailInDoubt(
                        row.getString(1),
                        Formats.dateTime(
                                row.getTimestamp(2).toInstant(),
                                row.getString(3) == null ? home : ZoneId.of(row.getString(3))),
                        row.getString(4),
                        row.getString(5)))
                .list();
    }
}
