package org.cellbench.service.fleet;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.batteries.Battery;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The fleet by each battery's latest verdicts. An invalid test or a lower bound is none, so it is passed over. */
@Repository
class FleetQueries {
    private static final String FLEET = """
            WITH fleet AS (
                SELECT b.tag, b.tag_key, b.rated_ah, b.rated_cca, b.cca_standard, s.name AS site, s.time_zone,
                       b.simulated OR coalesce(latest.simulated, false) OR coalesce(held.simulated, false) AS simulated,
                       latest.run_id, latest.verdict, latest.cca_estimate, held.run_id AS capacity_run_id,
                       held.verdict AS capacity_verdict, held.share AS capacity_share,
                       greatest(latest.started_at, held.started_at) AS started_at, %s AS standing
                FROM battery b JOIN site s ON s.id = b.site_id
                LEFT JOIN LATERAL (
                    SELECT x.run_id, x.verdict, x.cca_estimate, r.started_at, r.simulated
                    FROM run r JOIN result x ON x.run_id = r.id
                    WHERE r.battery_id = b.id AND x.verdict <> 'INVALID'
                    ORDER BY r.started_at DESC, r.id DESC LIMIT 1) latest ON true
                LEFT JOIN LATERAL (
                    SELECT c.run_id, c.verdict, c.share, r.started_at, r.simulated
                    FROM run r JOIN capacity_result c ON c.run_id = r.id
                    WHERE r.battery_id = b.id AND c.share IS NOT NULL
                    ORDER BY r.started_at DESC, r.id DESC LIMIT 1) held ON true)
            """.formatted(Standing.rankSql("latest.verdict", "held.verdict"));

    record Row(
            String tag,
            String site,
            ZoneId timeZone,
            boolean simulated,
            double ratedAh,
            @Nullable Integer ratedCca,
            @Nullable String ccaStandard,
            @Nullable Long runId,
            @Nullable Verdict verdict,
            @Nullable Double ccaEstimate,
            @Nullable Long capacityRunId,
            @Nullable CapacityVerdict capacityVerdict,
            @Nullable Double capacityShare,
            @Nullable Instant startedAt) {}

    record Count(Standing standing, long batteries) {}

    private final JdbcClient jdbc;

    FleetQueries(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    List<Count> counts() {
        Map<Integer, Long> byRank = new HashMap<>();
        jdbc.sql(FLEET + "SELECT standing, count(*) FROM fleet GROUP BY standing")
                .query(row -> {
                    byRank.put(row.getInt(1), row.getLong(2));
                });
        return Stream.of(Standing.values())
                .map(standing -> new Count(standing, byRank.getOrDefault(standing.rank(), 0L)))
                .toList();
    }

    /** Most urgent first. */
    List<Row> batteries(@Nullable Standing only, String tagPart, long skip, int limit) {
        return jdbc.sql(FLEET + """
                        SELECT * FROM fleet WHERE (:rank < 0 OR standing = :rank) AND strpos(tag_key, :part) > 0
                        ORDER BY standing, tag_key OFFSET :skip LIMIT :limit""")
                .params(Map.of(
                        "rank",
                        only == null ? -1 : only.rank(),
                        "part",
                        Battery.keyOf(tagPart),
                        "skip",
                        skip,
                        "limit",
                        limit))
                .query(Row.class)
                .list();
    }

    Row rowOf(Battery battery) {
        return jdbc.sql(FLEET + "SELECT * FROM fleet WHERE tag_key = ?")
                .param(battery.tagKey())
                .query(Row.class)
                .single();
    }

    /** Tags that runs name but that no battery has, latest first. */
    List<String> unknownTags(int limit) {
        return jdbc.sql("""
                        SELECT min(tag) FROM run WHERE battery_id IS NULL AND tag_key IS NOT NULL
                        GROUP BY tag_key ORDER BY max(id) DESC LIMIT ?""")
                .param(limit)
                .query((row, number) -> row.getString(1))
                .list();
    }
}
