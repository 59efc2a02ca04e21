package org.cellbench.service.eventlog;

import java.util.List;
import java.util.regex.Pattern;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.standings.Standings;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.VIEWER)
record EventApi(EventLog log, EventNumbering numbering, Standings standings, Sites sites, EventProperties settings) {
    private static final Pattern ID = Pattern.compile("[0-9]{1,18}");

    /** A page's {@code next} is the id of its last event, so it serves as {@code after} and as {@code cursor}. */
    @GetMapping("/api/v1/events")
    Listing<LoggedEvent> listEvents(
            @RequestParam(defaultValue = "") String after,
            @RequestParam(defaultValue = "") String cursor,
            @RequestParam(defaultValue = "") String site,
            @RequestParam(defaultValue = "" + Listing.DEFAULT_SIZE) int limit) {
        int rows = Listing.rowsFor(limit).max();
        Long siteId = sites.idIn(ListQuery.ALL.with("site", site));
        Long seen = cursor.isEmpty() ? idIn("after", after) : idIn("cursor", cursor);
        refuseIfLostAfter(seen, siteId);
        catchUp();
        List<LoggedEvent> events = log.after(seen == null ? 0 : seen, siteId, rows);
        // Old events may have been removed meanwhile.
        refuseIfLostAfter(seen, siteId);
        return events.size() <= limit
                ? Listing.whole(events)
                : new Listing<>(
                        events.subList(0, limit),
                        String.valueOf(events.get(limit - 1).id()));
    }

    private @Nullable Long idIn(String field, String text) {
        if (text.isEmpty()) {
            return null;
        } else if (!ID.matcher(text).matches() || !numbering.isPossible(Long.parseLong(text))) {
            throw RefusedException.invalid(field, "eventLog.error.notAnId", field);
        }
        return Long.valueOf(text);
    }

    private void refuseIfLostAfter(@Nullable Long seen, @Nullable Long siteId) {
        if (seen != null && log.hasLostAfter(seen, siteId)) {
            throw RefusedException.gone(
                    "eventLog.error.removed", seen.toString(), settings.keptDays(), settings.maxKept());
        }
    }

    /** A caller then finds what it has just done. What is left out now comes in a later answer. */
    private void catchUp() {
        standings.catchUp();
        try {
            numbering.numberSome();
        } catch (RuntimeException e) {
            if (!DatabaseErrors.isLockTimeout(e)) {
                throw e;
            }
        }
    }
}
