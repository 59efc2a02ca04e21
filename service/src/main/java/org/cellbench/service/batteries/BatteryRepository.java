package org.cellbench.service.batteries;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.cellbench.service.database.ArrayQueries;
import org.cellbench.service.sites.Site;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface BatteryRepository extends JpaRepository<Battery, Long> {
    Optional<Battery> findByTagKey(String tagKey);

    default List<Battery> findByTagKeyIn(Collection<String> tagKeys) {
        return findWithTagKeys(tagKeys.toArray(String[]::new));
    }

    @Query("select b from Battery b" + ArrayQueries.WHERE + "b.tagKey" + ArrayQueries.IN_ARRAY)
    List<Battery> findWithTagKeys(String[] tagKeys);

    @Query("select b from Battery b" + ArrayQueries.WHERE + "b.id" + ArrayQueries.IN_ARRAY)
    List<Battery> findWithIds(Long[] ids);

    Optional<Battery> findFirstByModelKeyAndSiteInOrderById(String modelKey, Collection<Site> sites);

    List<Battery> findByTagKeyGreaterThanOrderByTagKey(String after, Limit limit);

    List<Battery> findBySimulatedTrueAndNotesNotNullAndSiteInOrderById(Collection<Site> sites, Limit limit);
}
