package org.cellbench.service.setup;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The audit trail, newest first. */
@Component
@RequiresRole(Role.ADMINISTRATOR)
record AuditList(JdbcClient jdbc, Sites sites) implements ListDefinition<AuditList.Entry> {
    /** {@code site} is null for an entry that concerns all sites. */
    record Entry(
            long id,
            Instant doneAt,
            String actor,
            AuditAction action,
            AuditTarget.Thing thing,
            String name,
            @Nullable String site,
            @Nullable String detail,
            @JsonIgnore ZoneId timeZone) {}

    private static final String SELECT = """
            a.id, a.done_at, a.actor, a.action, a.thing, a.name, s.code AS site, a.detail,
            coalesce(s.time_zone, :homeZone) AS time_zone""";

    @Override
    public String name() {
        return "audit";
    }

    @Override
    public List<Column<Entry>> columns() {
        return List.of(
                Column.<Entry>of("when", "label.when", entry -> Cell.dateTime(entry.doneAt(), entry.timeZone()))
                        .sortedBy("a.done_at"),
                Column.<Entry>text(
                                "timeZone",
                                "label.timeZone",
                                entry -> entry.timeZone().getId())
                        .inFilesOnly(),
                Column.text("actor", "audit.column.user", Entry::actor).sortedBy("a.actor"),
                Column.<Entry>text(
                                "action", "audit.column.action", entry -> Messages.of("auditAction." + entry.action()))
                        .sortedBy("a.action"),
                Column.of("target", "audit.column.target", AuditList::target).sortedBy("a.name"),
                Column.text("site", "label.site", Entry::site).notOnPhones().sortedBy("s.code"),
                Column.text("detail", "audit.column.detail", Entry::detail).inFilesOnly());
    }

    private static Cell target(Entry entry) {
        return Cell.text(Messages.of("auditThing." + entry.thing()) + " " + entry.name())
                .noted(entry.detail())
                .linkedTo(
                        switch (entry.thing()) {
                            case RUN -> "/runs/" + entry.name();
                            case BATTERY -> Formats.batteryPath(entry.name());
                            default -> null;
                        });
    }

    @Override
    public List<Filter> filters() {
        return List.of(
                sites.filter(),
                Filter.ofCodes("action", "audit.column.action", "auditAction", AuditAction.values()),
                Filter.ofCodes("thing", "audit.column.target", "auditThing", AuditTarget.Thing.values()),
                Filter.date("from", "label.from"),
                Filter.date("to", "label.until"));
    }

    @Override
    public Rows<Entry> rows(ListQuery query) {
        String day = "(a.done_at AT TIME ZONE coalesce(s.time_zone, :homeZone))::date";
        return new ListSqlBuilder(jdbc, trail() + " a LEFT JOIN site s ON s.id = a.site_id", query)
                .param("homeZone", sites.homeZone().getId())
                .searching("a.actor, a.name, a.detail")
                .atSite("a.site_id", sites.idIn(query))
                .where("a.action = ?", query.choice("action", AuditAction.values()))
                .where("a.thing = ?", query.choice("thing", AuditTarget.Thing.values()))
                .where(day + " >= ?", FormValues.date("from", query.text("from")))
                .where(day + " <= ?", FormValues.date("to", query.text("to")))
                .rows(SELECT, Entry.class, columns(), "a.id DESC");
    }

    /** Hides the tag in the start of a run if that battery belongs to a site which the caller does not see. */
    private static String trail() {
        Caller caller = Caller.current();
        return caller.seesEverySite() ? "audit" : """
                (SELECT id, done_at, actor, action, thing, name, site_id,
                        CASE WHEN action = 'STARTED'
                                  AND substring(detail FROM '; battery: (.*?)(?:; [a-z_]+: [0-9]+)*$')
                                      IN (SELECT tag FROM battery WHERE NOT (%s))
                             THEN split_part(detail, '; battery: ', 1) ELSE detail END AS detail
                 FROM audit)""".formatted(caller.sqlOnSites("battery.site_id"));
    }
}
