package org.cellbench.service.webhooks;

import io.micrometer.core.instrument.MeterRegistry;
import java.sql.Timestamp;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Keeps and lists each webhook's latest deliveries. The query's {@code webhook} says whose. */
@Component
@RequiresRole(Role.ADMINISTRATOR)
record Deliveries(JdbcClient jdbc, Sites sites, MeterRegistry meters) implements ListDefinition<Delivery> {
    static final int KEPT = 1_000;
    static final String WEBHOOK = "webhook";

    /** Does nothing but count it if the webhook has been removed meanwhile. */
    void add(long webhookId, Delivery delivery) {
        meters.counter(
                        "cellbench.webhook.deliveries",
                        "outcome",
                        delivery.outcome().wireName())
                .increment();
        jdbc.sql("""
                INSERT INTO webhook_delivery (webhook_id, sent_at, event_id, type, battery, attempt, outcome, status, duration_ms)
                SELECT id, ?, ?::bigint, ?, ?, ?, ?, ?::integer, ? FROM webhook WHERE id = ? FOR KEY SHARE""")
                .param(Timestamp.from(delivery.sentAt()))
                .param(delivery.eventId())
                .param(delivery.type())
                .param(delivery.battery())
                .params(delivery.attempt(), delivery.outcome().name())
                .param(delivery.status())
                .params(delivery.durationMs(), webhookId)
                .update();
    }

    void removeOld(long webhookId) {
        jdbc.sql("""
                DELETE FROM webhook_delivery WHERE webhook_id = :id
                AND id <= (SELECT id FROM webhook_delivery WHERE webhook_id = :id ORDER BY id DESC OFFSET :kept LIMIT 1)""").param("id", webhookId).param("kept", KEPT).update();
    }

    @Override
    public String name() {
        return "deliveries";
    }

    @Override
    public List<Filter> filters() {
        return List.of(Filter.hidden(WEBHOOK));
    }

    @Override
    public List<Column<Delivery>> columns() {
        ZoneId zone = sites.homeZone();
        return List.of(
                Column.of("when", "label.when", each -> Cell.dateTime(each.sentAt(), zone)),
                Column.of(
                        "type",
                        "delivery.column.event",
                        each -> Cell.text(each.type()).noted(each.battery())),
                Column.of(
                        "outcome",
                        "delivery.column.outcome",
                        each -> Cell.coded("deliveryOutcome", "deliveryOutcomeTone", each.outcome())
                                .noted(each.outcome() == Attempt.DeliveryOutcome.DELIVERED ? null : each.text())),
                Column.<Delivery>text("eventId", "label.id", each -> Objects.toString(each.eventId(), null))
                        .notOnPhones(),
                Column.<Delivery>number("attempt", "delivery.column.attempt", 0, "", Delivery::attempt)
                        .notOnPhones(),
                Column.<Delivery>number("duration", "delivery.column.duration", 0, "ms", Delivery::durationMs)
                        .notOnPhones(),
                Column.<Delivery>text("battery", "label.battery", Delivery::battery)
                        .inFilesOnly(),
                Column.<Delivery>number("status", "label.status", 0, "", Delivery::status)
                        .inFilesOnly());
    }

    @Override
    public Rows<Delivery> rows(ListQuery query) {
        List<Delivery> newestFirst = jdbc.sql("""
                        SELECT d.* FROM webhook_delivery d JOIN webhook w ON w.id = d.webhook_id
                        WHERE w.id::text = coalesce(?, w.id::text) AND %s ORDER BY d.id DESC""".formatted(Caller.current().sqlOnSites("w.site_id")))
                .param(query.text(WEBHOOK))
                .query(Delivery.class)
                .list();
        return new InMemoryRows<>(newestFirst, columns(), query);
    }
}
