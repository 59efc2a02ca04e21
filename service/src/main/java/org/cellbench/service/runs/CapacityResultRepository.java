package org.cellbench.service.runs;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.service.batteries.Battery;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface CapacityResultRepository extends JpaRepository<CapacityResult, Long> {
    String JUDGED =
            " from Run r join CapacityResult c on c.runId = r.id where r.battery = :battery and r.simulated = :simulated and not r.voided and c.share is not null and ";

    /** Tests whose battery's record has since gained the rating that they lacked, or a term that they assumed. */
    String ANSWERED = """
            SELECT r.id FROM capacity_result c JOIN run r ON r.id = c.run_id JOIN battery b ON b.id = r.battery_id
            WHERE r.samples_removed_at IS NULL AND (c.share IS NULL OR c.method <> '""" + Capacity.FIRST_METHOD + """
            ') AND ((c.rated_hours IS NULL AND b.rated_hours IS NOT NULL)
                OR (c.end_volts_per_cell IS NULL AND b.end_volts_per_cell IS NOT NULL)
                OR (c.share IS NULL AND (c.rated_ah, c.reserve_minutes) IS DISTINCT FROM (b.rated_ah, b.reserve_minutes)))""";

    @Query(nativeQuery = true, value = ANSWERED + " AND b.id = :batteryId ORDER BY r.id")
    List<Long> findAnswered(long batteryId);

    @Query("select c" + JUDGED + "r.startedAt < :time order by r.startedAt desc, r.id desc")
    Optional<CapacityResult> findBefore(Battery battery, boolean simulated, Instant time, Limit limit);
}
