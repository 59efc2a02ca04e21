package org.cellbench.service.runs;

import java.time.Instant;
import java.util.Optional;
import org.cellbench.service.batteries.Battery;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface CapacityResultRepository extends JpaRepository<CapacityResult, Long> {
    String JUDGED =
            " from Run r join CapacityResult c on c.runId = r.id where r.battery = :battery and r.simulated = :simulated and not r.voided and c.share is not null and ";

    @Query("select c" + JUDGED + "r.startedAt < :time order by r.startedAt desc")
    Optional<CapacityResult> findBefore(Battery battery, boolean simulated, Instant time, Limit limit);

    @Query("select r" + JUDGED + "r.startedAt > :time order by r.startedAt")
    Optional<Run> findRunAfter(Battery battery, boolean simulated, Instant time, Limit limit);
}
