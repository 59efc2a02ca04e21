package org.cellbench.service.webhooks;

import java.net.URI;
import java.util.List;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.eventlog.EventLog;
import org.cellbench.service.eventlog.EventNumbering;
import org.cellbench.service.eventlog.LoggedEvent;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.webhooks.Webhook.WebhookState;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Stores the webhooks, and what an administrator does to them. */
@Service
@Transactional
class Webhooks {
    /** Each may take a thread of its own. */
    static final int MAX_COUNT = 20;

    private static final int NAME_CHARS = 100;

    /** With no {@code site}, it gets the events of all sites. */
    record WebhookInput(
            @Nullable String name,
            @Nullable String url,
            @Nullable String site,
            @Nullable Boolean paused) {}

    private final JdbcClient jdbc;
    private final Sites sites;
    private final EventLog log;
    private final EventNumbering numbering;
    private final AuditLog audit;
    private final AddressGuard guard;

    Webhooks(
            JdbcClient jdbc,
            Sites sites,
            EventLog log,
            EventNumbering numbering,
            AuditLog audit,
            WebhookProperties settings) {
        this.jdbc = jdbc;
        this.sites = sites;
        this.log = log;
        this.numbering = numbering;
        this.audit = audit;
        this.guard = settings.guard();
    }

    /** A new webhook gets only what enters the log from now on. */
    Webhook add(WebhookInput input, String secret) {
        String url = WebhookUrl.checked(input.url(), guard);
        String name =
                InputCheck.require(check -> check.optionalLine("name", "webhook.input.name", input.name(), NAME_CHARS));
        Long siteId = sites.idIn(ListQuery.ALL.with("site", input.site()));
        if (siteId == null && !Caller.current().seesEverySite()) {
            throw RefusedException.invalid("site", "access.error.notOwnSite");
        }
        jdbc.sql("SELECT pg_advisory_xact_lock(hashtext('webhook'))").query().listOfRows();
        if (jdbc.sql("SELECT count(*) FROM webhook").query(Long.class).single() >= MAX_COUNT) {
            throw RefusedException.conflict("webhook.error.tooMany", MAX_COUNT);
        }
        WebhookState state = Boolean.TRUE.equals(input.paused()) ? WebhookState.PAUSED : WebhookState.ACTIVE;
        Webhook added = require(jdbc.sql(
                        "INSERT INTO webhook (name, url, secret, state, last_event_id, site_id) VALUES (?, ?, ?, ?, ?, ?) RETURNING id")
                .params(name == null ? URI.create(url).getHost() : name, url, secret, state.name(), numbering.lastId())
                .param(siteId)
                .query(Long.class)
                .single());
        audit.record(AuditAction.ADDED, added.auditTarget(), "host: " + added.host());
        return added;
    }

    /** The webhook keeps its secret and its place in the log, so a receiver that has moved misses nothing. */
    Webhook changeUrl(long id, @Nullable String url) {
        require(id);
        jdbc.sql("UPDATE webhook SET url = ?, retry_at = NULL WHERE id = ?")
                .params(WebhookUrl.checked(url, guard), id)
                .update();
        Webhook changed = require(id);
        audit.record(AuditAction.CHANGED, changed.auditTarget(), "host: " + changed.host());
        return changed;
    }

    Webhook replaceSecret(long id, String secret) {
        Webhook webhook = require(id);
        jdbc.sql("UPDATE webhook SET secret = ? WHERE id = ?")
                .params(secret, id)
                .update();
        audit.record(AuditAction.NEW_SECRET, webhook.auditTarget());
        return webhook;
    }

    Webhook pause(long id) {
        audit.record(AuditAction.STOPPED, require(id).auditTarget());
        jdbc.sql("UPDATE webhook SET state = 'PAUSED', retry_at = NULL WHERE id = ? AND state = 'ACTIVE'")
                .param(id)
                .update();
        return require(id);
    }

    /** Sends the next event at once. Lost events are passed over only if the webhook has said that they are lost. */
    Webhook resume(long id) {
        Webhook webhook = require(id);
        boolean behind = webhook.state() == WebhookState.BEHIND;
        audit.record(
                AuditAction.STARTED,
                webhook.auditTarget(),
                behind ? "lost events after: " + webhook.lastEventId() : null);
        jdbc.sql(
                        "UPDATE webhook SET state = 'ACTIVE', retry_at = NULL, last_event_id = greatest(last_event_id, ?) WHERE id = ?")
                .params(behind ? log.lastRemovedId(webhook.siteId()) : 0, id)
                .update();
        return require(id);
    }

    /** Gives up the event that is failing, since it holds up all later ones. */
    Webhook skip(long id) {
        Webhook webhook = require(id);
        List<LoggedEvent> next = log.after(webhook.lastEventId(), webhook.siteId(), 1);
        if (next.isEmpty()
                || log.hasLostAfter(webhook.lastEventId(), webhook.siteId())
                || jdbc.sql("""
                                UPDATE webhook SET last_event_id = ?, failures = 0, retry_at = NULL
                                WHERE id = ? AND last_event_id = ? AND failures > 0""")
                                .params(next.get(0).id(), id, webhook.lastEventId())
                                .update()
                        == 0) {
            throw RefusedException.conflict("webhook.error.nothingToSkip");
        }
        audit.record(
                AuditAction.CHANGED,
                webhook.auditTarget(),
                "skipped event: " + next.get(0).id());
        return require(id);
    }

    void remove(long id) {
        audit.record(AuditAction.REMOVED, require(id).auditTarget());
        jdbc.sql("DELETE FROM webhook WHERE id = ?").param(id).update();
    }

    Webhook require(long id) {
        return selectVisible(" AND w.id = ?")
                .param(id)
                .query(Webhook.class)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("webhook.error.notFound", id));
    }

    String secretOf(Webhook webhook) {
        return jdbc.sql("SELECT secret FROM webhook WHERE id = ?")
                .param(webhook.id())
                .query(String.class)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("webhook.error.notFound", webhook.id()));
    }

    List<Webhook> all() {
        return selectVisible(" ORDER BY w.id").query(Webhook.class).list();
    }

    private JdbcClient.StatementSpec selectVisible(String rest) {
        return jdbc.sql("""
                SELECT w.id, w.name, url, s.code AS site, site_id, s.name AS site_name, state, last_event_id, failures, retry_at
                FROM webhook w LEFT JOIN site s ON s.id = w.site_id WHERE\s""" + Caller.current().sqlOnSites("w.site_id") + rest);
    }
}
