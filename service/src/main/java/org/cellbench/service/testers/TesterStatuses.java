package org.cellbench.service.testers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.cellbench.protocol.Wire;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores testers' statuses. Each tester sends one a second, so many are stored in one statement. */
@Component
public record TesterStatuses(JdbcClient jdbc, ApplicationEventPublisher events) {
    /** Stores and returns the statuses that come from their tester's own site, unless the tester is revoked. */
    public List<StatusReport> store(List<StatusReport> reports) {
        if (reports.isEmpty()) {
            return reports;
        }
        List<StatusReport> stored = new ArrayList<>();
        List<TesterBooted> booted = new ArrayList<>();
        jdbc.sql("""
                        UPDATE tester t SET status = s.status, status_at = to_timestamp(s.at_ms / 1e3),
                            parting_status = CASE WHEN NOT s.online THEN coalesce(t.parting_status, t.status) END,
                            parting_status_at = CASE WHEN NOT s.online THEN coalesce(t.parting_status_at, t.status_at) END,
                            edge_id = CASE WHEN s.online THEN s.edge_id ELSE t.edge_id END,
                            boot = coalesce(s.boot, t.boot), powered_at = coalesce(to_timestamp(s.powered_ms / 1e3), t.powered_at)
                        FROM unnest(?::bigint[], ?::bigint[], ?::text[], ?::jsonb[], ?::boolean[], ?::bigint[], ?::text[], ?::bigint[])
                            WITH ORDINALITY AS s (edge_id, site_id, id, status, online, at_ms, boot, powered_ms, place)
                        WHERE t.id = s.id AND t.site_id = s.site_id AND t.revoked_at IS NULL
                        RETURNING place, s.boot IS NOT NULL AND s.boot IS DISTINCT FROM (SELECT boot FROM tester was WHERE was.id = s.id)""")
                .param(reports.stream().mapToLong(StatusReport::edgeId).toArray())
                .param(reports.stream().mapToLong(StatusReport::siteId).toArray())
                .param(reports.stream().map(StatusReport::tester).toArray(String[]::new))
                .param(reports.stream()
                        .map(each -> new String(Wire.write(each.status()), UTF_8))
                        .toArray(String[]::new))
                .param(reports.stream().map(each -> each.status().online()).toArray(Boolean[]::new))
                .param(reports.stream().mapToLong(StatusReport::atUnixMs).toArray())
                .param(reports.stream().map(each -> each.boot()).toArray(String[]::new))
                .param(reports.stream().map(each -> each.poweredUnixMs()).toArray(Long[]::new))
                .query(row -> {
                    StatusReport report = reports.get(row.getInt(1) - 1);
                    stored.add(report);
                    if (row.getBoolean(2)) {
                        booted.add(new TesterBooted(
                                report.tester(),
                                requireNonNull(report.boot()),
                                Instant.ofEpochMilli(requireNonNull(report.poweredUnixMs()))));
                    }
                });
        booted.forEach(events::publishEvent);
        return stored;
    }
}
