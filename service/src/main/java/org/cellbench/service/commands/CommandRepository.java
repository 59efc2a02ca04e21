package org.cellbench.service.commands;

import java.time.Instant;
import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface CommandRepository extends JpaRepository<Command, String> {
    /** With {@code holdsStops}, the result includes open stops of any age. */
    @Query("""
            from Command where edgeId = :edgeId and relayedAt is null
            and (expiresAt > :now or (stopOpen and :holdsStops = true)) order by position""")
    List<Command> findWaiting(long edgeId, Instant now, boolean holdsStops);

    @Query("from Command where testerId = :testerId and reply is null and issuedAt > :since order by position")
    List<Command> findUnanswered(String testerId, Instant since);

    @Query(
            "select c.id from Command c where c.stopOpen and c.testerId in (select id from Tester where site.id = :siteId)")
    List<String> findOpenStopIds(long siteId);

    @Modifying
    @Query("update Command set relayedAt = :now where edgeId = :edgeId and id in :ids and relayedAt is null")
    void markRelayed(long edgeId, List<String> ids, Instant now);

    @Query("from Command where stopOpen")
    List<Command> findAllOpenStops();
}
