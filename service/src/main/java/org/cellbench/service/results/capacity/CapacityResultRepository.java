package org.cellbench.service.results.capacity;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.cellbench.service.batteries.Battery;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

public interface CapacityResultRepository extends JpaRepository<CapacityResult, Long> {
    String JUDGED =
            " from Run r join CapacityResult c on c.runId = r.id where r.battery = :battery and r.simulated = :simulated and not r.voided and c.share is not null and ";

    /** Its tests that assumed the hours or the end voltage, which its record has since gained. The first method knew neither. */
    @Query(nativeQuery = true, value = """
            SELECT r.id FROM run r JOIN capacity_result c ON c.run_id = r.id JOIN battery b ON b.id = r.battery_id
            WHERE b.id = :batteryId AND r.samples_removed_at IS NULL AND c.share IS NOT NULL AND c.method <> :firstMethod
            AND ((c.rated_hours IS NULL AND b.rated_hours IS NOT NULL)
                 OR (c.end_volts_per_cell IS NULL AND b.end_volts_per_cell IS NOT NULL)) ORDER BY r.id""")
    List<Long> findAnswered(long batteryId, String firstMethod);

    @Query("select c" + JUDGED + "r.startedAt < :time order by r.startedAt desc, r.id desc")
    Optional<CapacityResult> findBefore(Battery battery, boolean simulated, Instant time, Limit limit);
}
