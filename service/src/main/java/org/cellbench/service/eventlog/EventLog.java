package org.cellbench.service.eventlog;

import java.util.List;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads the numbered events of the caller's sites. A {@code siteId} that is not null narrows them to that site. */
@Component
public record EventLog(JdbcClient jdbc) {
    private static final String OF_ALL_SITES = "SELECT * FROM event_log WHERE id > :after ORDER BY id LIMIT :limit";

    /** The inequalities keep the planner to the index by site. By ids alone, a quiet site would cost the whole log. */
    private static final String OF_SOME_SITES = """
            SELECT own.* FROM site s, LATERAL (
                SELECT * FROM event_log WHERE (site_id, id) > (s.id, :after) AND site_id <= s.id
                ORDER BY site_id, id LIMIT :limit) own
            WHERE %s ORDER BY own.id LIMIT :limit""";

    /** Returns the oldest events after that id. Ask {@link #hasLostAfter} afterwards, since events are removed at any time. */
    public List<LoggedEvent> after(long id, @Nullable Long siteId, int limit) {
        String events = siteId == null && Caller.current().seesEverySite()
                ? OF_ALL_SITES
                : OF_SOME_SITES.formatted(isChosen("s.id", siteId));
        return jdbc.sql("SELECT e.*, s.code AS site FROM (" + events
                        + ") e JOIN site s ON s.id = e.site_id ORDER BY e.id")
                .param("after", id)
                .param("limit", limit)
                .query((row, number) -> EventRows.read(row))
                .list();
    }

    /** Tells whether an event that came after that id has been removed. */
    public boolean hasLostAfter(long id, @Nullable Long siteId) {
        return lastRemovedId(siteId) > id;
    }

    /** Returns 0 if none has been removed. */
    public long lastRemovedId(@Nullable Long siteId) {
        return jdbc.sql("SELECT coalesce(max(removed_id), 0) FROM event_horizon WHERE " + isChosen("site_id", siteId))
                .query(Long.class)
                .single();
    }

    private static String isChosen(String column, @Nullable Long siteId) {
        return Caller.current().sqlOnSites(column) + (siteId == null ? "" : " AND " + column + " = " + siteId);
    }
}
