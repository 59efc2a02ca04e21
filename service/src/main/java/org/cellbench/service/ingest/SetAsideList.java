package org.cellbench.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Lists the messages that could not be used, newest first. */
@Component
@RequiresRole(Role.ADMINISTRATOR)
record SetAsideList(JdbcClient jdbc, Sites sites) implements ListDefinition<SetAsideList.Entry> {
    private static final int SHOWN_BYTES = 2_000;

    /** {@code payload} is the beginning of the message, read as UTF-8. */
    record Entry(
            long id,
            String site,
            String tester,
            Instant receivedAt,
            String reason,
            String payload,
            @JsonIgnore ZoneId timeZone) {}

    @Override
    public String name() {
        return "set-aside";
    }

    @Override
    public List<Column<Entry>> columns() {
        return List.of(
                Column.<Entry>of("received", "label.when", entry -> Cell.dateTime(entry.receivedAt(), entry.timeZone()))
                        .notOnPhones()
                        .sortedBy("a.received_at"),
                Column.text("tester", "label.tester", Entry::tester).sortedBy("a.tester_id"),
                Column.<Entry>of(
                                "reason",
                                "label.why",
                                entry -> Cell.text(entry.reason()).noted(entry.payload()))
                        .sortedBy("a.reason"),
                Column.text("payload", "setAside.column.message", Entry::payload)
                        .inFilesOnly());
    }

    @Override
    public List<Filter> filters() {
        return List.of(sites.filter());
    }

    @Override
    public Rows<Entry> rows(ListQuery query) {
        return new ListSqlBuilder(jdbc, "set_aside a", query)
                .searching("a.tester_id, a.reason")
                .atSite("a.site_id", sites.idIn(query))
                .loadedRows("a.id", this::withIds, columns(), "a.id DESC");
    }

    private List<Entry> withIds(List<Long> ids) {
        return jdbc.sql("""
                        SELECT a.id, s.code, a.tester_id, a.received_at, a.reason, substring(a.payload FOR ?), s.time_zone
                        FROM unnest(?::bigint[]) WITH ORDINALITY AS wanted (id, place)
                        JOIN set_aside a USING (id) JOIN site s ON s.id = a.site_id ORDER BY place""")
                .param(SHOWN_BYTES)
                .param(ids.stream().mapToLong(id -> id).toArray())
                .query((row, number) -> new Entry(
                        row.getLong(1),
                        row.getString(2),
                        row.getString(3),
                        row.getTimestamp(4).toInstant(),
                        row.getString(5),
                        new String(row.getBytes(6), UTF_8),
                        ZoneId.of(row.getString(7))))
                .list();
    }
}
