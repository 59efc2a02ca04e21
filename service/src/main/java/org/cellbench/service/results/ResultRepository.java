package org.cellbench.service.results;

import java.util.List;
import org.cellbench.service.batteries.Battery;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

public interface ResultRepository extends JpaRepository<Result, Long> {
    @Query(
            "select x from Run r join Result x on x.runId = r.id where r.battery = :battery and r.samplesRemovedAt is null")
    List<Result> findWithSamples(Battery battery);
}
