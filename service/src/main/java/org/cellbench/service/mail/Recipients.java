package org.cellbench.service.mail;

import static java.util.Objects.requireNonNullElse;

import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cellbench.service.alerts.Alerts;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Language;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Stores and lists who gets mail, and what each was last sent. */
@Component
@RequiresRole(Role.MANAGER)
class Recipients implements ListDefinition<Recipient> {
    /** {@code alerts} and {@code digest} are on unless they are false. */
    record RecipientInput(
            @Nullable String address,
            @Nullable String site,
            @Nullable String language,
            @Nullable Boolean fahrenheit,
            @Nullable Boolean alerts,
            @Nullable Boolean digest) {}

    private static final String SELECT = """
            SELECT r.*, s.code AS site, s.name AS site_name,
                (SELECT count(*) FROM letter_in_doubt l WHERE l.recipient_id = r.id AND %s) AS letters_in_doubt
            FROM recipient r LEFT JOIN site s ON s.id = r.site_id\s""".formatted(UnconfirmedMails.IS_RECENT);

    private final JdbcClient jdbc;
    private final Sites sites;
    private final Alerts alerts;
    private final AuditLog audit;
    private final Clock clock;

    Recipients(JdbcClient jdbc, Sites sites, Alerts alerts, AuditLog audit, Clock clock) {
        this.clock = clock;
        this.audit = audit;
        this.jdbc = jdbc;
        this.sites = sites;
        this.alerts = alerts;
    }

    /** A new recipient is mailed only what happens from now on. */
    @Transactional
    Recipient add(RecipientInput input) {
        InputCheck check = new InputCheck();
        String address = check.line("address", "recipient.input.address", input.address(), 254);
        if (!isBareAddress(address)) {
            check.problem("address", "recipient.error.address");
        }
        Optional<Language> language = Language.of(Locale.forLanguageTag(requireNonNullElse(input.language(), "en")));
        if (language.isEmpty()) {
            check.problem("language", "recipient.error.language");
        }
        boolean wantsAlerts = !Boolean.FALSE.equals(input.alerts());
        boolean wantsDigest = !Boolean.FALSE.equals(input.digest());
        if (!wantsAlerts && !wantsDigest) {
            check.problem("alerts", "recipient.error.noMailKind");
        }
        Long siteId = sites.idIn(ListQuery.ALL.with("site", input.site()));
        if (siteId == null && !Caller.current().seesEverySite()) {
            check.problem("site", "access.error.notOwnSite");
        }
        check.refuseIfAny();
        audit.record(AuditAction.ADDED, new AuditTarget(AuditTarget.Thing.RECIPIENT, address, siteId));
        return require(jdbc.sql("""
                        INSERT INTO recipient (address, site_id, language, fahrenheit, alerts, digest, last_alert_id, digest_at)
                        VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING id""")
                .param(address)
                .param(siteId)
                .params(
                        language.orElseThrow().name(),
                        Boolean.TRUE.equals(input.fahrenheit()),
                        wantsAlerts,
                        wantsDigest,
                        alerts.lastId(),
                        Timestamp.from(clock.instant()))
                .query(Long.class)
                .optional()
                .orElseThrow(() -> RefusedException.conflict("recipient.error.duplicate", address)));
    }

    private static boolean isBareAddress(String text) {
        try {
            InternetAddress parsed = new InternetAddress(text, true);
            return !parsed.isGroup() && parsed.getAddress().equals(text) && text.matches("[!-~]+");
        } catch (AddressException e) {
            return false;
        }
    }

    @Transactional
    void remove(long id) {
        Recipient recipient = require(id);
        audit.record(
                AuditAction.REMOVED,
                new AuditTarget(
                        AuditTarget.Thing.RECIPIENT,
                        recipient.address(),
                        sites.idIn(ListQuery.ALL.with("site", recipient.site()))));
        jdbc.sql("DELETE FROM recipient WHERE id = ?").param(id).update();
    }

    private JdbcClient.StatementSpec selectVisible(String rest) {
        return jdbc.sql(SELECT + "WHERE " + Caller.current().sqlOnSites("r.site_id") + rest)
                .param("now", Timestamp.from(clock.instant()));
    }

    Optional<Recipient> find(long id) {
        return selectVisible(" AND r.id = :id")
                .param("id", id)
                .query(Recipient.class)
                .optional();
    }

    Recipient require(long id) {
        return find(id).orElseThrow(() -> RefusedException.notFound("recipient.error.notFound", id));
    }

    List<Recipient> all() {
        return selectVisible(" ORDER BY lower(r.address), r.id")
                .query(Recipient.class)
                .list();
    }

    /** Takes an advisory lock until the transaction ends. Returns false while another replica has it. */
    boolean tryLock(long id) {
        return jdbc.sql("SELECT pg_try_advisory_xact_lock(hashtext('recipient'), ?::integer)")
                .param(id)
                .query(Boolean.class)
                .single();
    }

    /** Changes the recipient's position if it is still {@code from}, and returns whether it was. */
    boolean move(long id, Recipient.Position from, Recipient.Position to) {
        return jdbc.sql(
                                "UPDATE recipient SET last_alert_id = ?, digest_at = ? WHERE id = ? AND last_alert_id = ? AND digest_at = ?")
                        .params(to.lastAlertId(), Timestamp.from(to.digestAt()), id)
                        .params(from.lastAlertId(), Timestamp.from(from.digestAt()))
                        .update()
                == 1;
    }

    /** A null failure records that the last mail did not fail. */
    void recordFailure(long id, @Nullable String failure) {
        jdbc.sql("UPDATE recipient SET failure = :why, failed_at = :at WHERE id = :id")
                .param("at", failure == null ? null : Timestamp.from(clock.instant()))
                .param("why", failure)
                .param("id", id)
                .update();
    }

    @Override
    public String name() {
        return "recipients";
    }

    @Override
    public List<Column<Recipient>> columns() {
        return List.of(
                Column.of(
                        "address",
                        "label.email",
                        each -> Cell.text(each.address())
                                .noted(
                                        each.failure() == null
                                                ? null
                                                : Messages.of("mail.error.sendFailed", each.failure()))),
                Column.<Recipient>text(
                                "site",
                                "label.site",
                                each -> requireNonNullElse(each.siteName(), Messages.of("label.allSites")))
                        .notOnPhones(),
                Column.<Recipient>text(
                                "language",
                                "label.language",
                                each -> each.language().ownName())
                        .notOnPhones(),
                Column.<Recipient>of("alerts", "alert.title", each -> Cell.flag(each.alerts()))
                        .notOnPhones(),
                Column.<Recipient>of("digest", "digest.title", each -> Cell.flag(each.digest()))
                        .notOnPhones(),
                Column.buttons(each -> Cell.buttons(
                        new Cell.Action(
                                Messages.of("digest.send.button"), "/setup/mail/" + each.id() + "/digest", null),
                        new Cell.Action(
                                Messages.of("action.remove"),
                                "/setup/mail/" + each.id() + "/remove",
                                Messages.of("recipient.remove.confirm")))));
    }

    @Override
    public Rows<Recipient> rows(ListQuery query) {
        return new InMemoryRows<>(all(), columns(), query);
    }
}
