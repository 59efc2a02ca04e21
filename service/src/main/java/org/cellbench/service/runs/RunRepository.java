package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.LockModeType;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.database.ArrayQueries;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.Tester;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

/** Code that changes a run locks it first, since ingest, grading and corrections may work on it at once. */
public interface RunRepository extends JpaRepository<Run, Long> {
    /** A recent charge distinguishes a shorted cell from a flat battery. */
    int RECENT_CHARGE_HOURS = 48;

    Duration LONGEST_CHARGE = Duration.ofDays(30);

    String BEFORE = " (r.startedAt, r.id) < (:startedAt, :id) order by r.startedAt desc, r.id desc";

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    @Query("from Run r where r.id = :id")
    Optional<Run> lock(long id);

    /** Locks a run that a user named, or refuses if the user may not see it. */
    default Run lockOrRefuse(long id) {
        return lock(id).filter(Run::isVisible).orElseThrow(() -> noSuchRun(id));
    }

    static RefusedException noSuchRun(long id) {
        return RefusedException.notFound("run.error.notFound", id);
    }

    @Query(
            "select r.id from Run r where r.tester.id = :testerId and r.boot = :boot and r.timeSource = RECEIPT order by r.id")
    List<Long> findDatedByReceipt(String testerId, String boot);

    @Query("""
            select r.id from Run r where r.state = OPEN and r.pendingState is null and r.failedAt is null
            and (r.heardAt < :othersBefore or (r.procedure = LOAD_TEST and r.heardAt < :loadTestsBefore))""")
    List<Long> findSilent(Instant loadTestsBefore, Instant othersBefore);

    /** The offset makes PostgreSQL look up each waiting run's tag, rather than read every battery. */
    @Query(nativeQuery = true, value = """
            SELECT id FROM run WHERE battery_id IS NULL AND tag_key IS NOT NULL AND failed_at IS NULL
            AND EXISTS (SELECT FROM battery WHERE battery.tag_key = run.tag_key OFFSET 0)""")
    List<Long> findLinkable();

    @Query("select r.id from Run r where r.battery is null and r.tagKey = :tagKey order by r.id")
    List<Long> findUnlinked(String tagKey);

    @Query("select r.id from Run r where r.pendingState is not null and r.failedAt is null")
    List<Long> findPending(Limit limit);

    /** Returns those of the batteries that have a run, or whose tag a run names. */
    @Query(nativeQuery = true, value = """
        SELECT id FROM battery b WHERE id = ANY (:ids)
          AND (EXISTS (SELECT FROM run WHERE battery_id = b.id OFFSET 0)
            OR EXISTS (SELECT FROM run WHERE battery_id IS NULL AND tag_key = b.tag_key OFFSET 0))""")
    List<Long> findBatteriesWithRuns(Long[] ids);

    @Query(
            "select r.id from Run r where r.battery = :battery and r.failedAt is not null and r.samplesRemovedAt is null")
    List<Long> findFailed(Battery battery);

    @Modifying
    @Query("update Run set samplesRemovedAt = :time where id in :ids")
    void markSamplesRemoved(List<Long> ids, Instant time);

    @Query("select r.id from Run r where r.failedAt < :time and not r.voided order by r.failedAt")
    List<Long> findFailedBefore(Instant time, Limit limit);

    @Query("""
            from Run r where r.tester is null and r.battery = :battery
            and (r.runKey = :curveDigest or r.source.fileDigest = :fileDigest) order by r.id""")
    List<Run> findImported(Battery battery, String curveDigest, String fileDigest);

    @Query("from Run r where r.tester is null and r.runKey = :curveDigest order by r.id")
    List<Run> findImportedForAnyBattery(String curveDigest);

    @Query(
            "select r from Run r" + ArrayQueries.WHERE + "r.battery.id" + ArrayQueries.IN_ARRAY
                    + " and r.procedure = CHARGE and not r.voided and r.state <> OPEN and r.outcome = COMPLETED and r.startedAt between ?2 and ?3")
    List<Run> findCompletedCharges(Long[] batteryIds, Instant from, Instant to);

    /** Returns those of the new runs that are charges, and are soon followed by a run that is not new. */
    @Query(nativeQuery = true, value = """
            SELECT id FROM run charge WHERE id = ANY (:ids) AND procedure = 'CHARGE' AND EXISTS (
                SELECT FROM run WHERE battery_id = charge.battery_id AND id <> ALL (:ids)
                  AND started_at BETWEEN charge.started_at AND charge.started_at + interval '""" + RECENT_CHARGE_HOURS + " hours' OFFSET 0)")
    Set<Long> findChargesBeforeOlderRuns(Long[] ids);

    /** Tells whether a whole charge ended within {@link #RECENT_CHARGE_HOURS} before the test. */
    default boolean wasChargedBefore(Run test) {
        return !chargedBefore(List.of(test)).isEmpty();
    }

    /** Returns the ids of those tests for which {@link #wasChargedBefore} holds. There must be at least one test. */
    default Set<Long> chargedBefore(List<Run> tests) {
        Duration recent = Duration.ofHours(RECENT_CHARGE_HOURS);
        List<Instant> starts = tests.stream().map(Run::startedAt).sorted().toList();
        List<Run> charges = findCompletedCharges(
                tests.stream()
                        .map(test -> requireNonNull(test.battery()).id())
                        .distinct()
                        .toArray(Long[]::new),
                starts.get(0).minus(recent).minus(LONGEST_CHARGE),
                starts.get(starts.size() - 1));
        return tests.stream()
                .filter(test -> charges.stream()
                        .anyMatch(charge -> requireNonNull(charge.battery()).id()
                                        == requireNonNull(test.battery()).id()
                                && charge.mayAffect(test)
                                && !charge.startedAt().isAfter(test.startedAt())
                                && charge.endedAt().isAfter(test.startedAt().minus(recent))))
                .map(Run::id)
                .collect(Collectors.toSet());
    }

    @Query("select r from Run r" + ArrayQueries.WHERE + "r.tester.id" + ArrayQueries.IN_ARRAY
            + " and r.procedure = CALIBRATION and (r.state <> OPEN or r.pendingState = COMPLETE) and r.outcome = COMPLETED"
            + " order by r.startedAt desc")
    List<Run> findCalibrations(String[] testerIds);

    @Query(nativeQuery = true, value = """
            SELECT coalesce(
                (SELECT CASE WHEN state = 'OPEN' OR started_at > :since OR (outcome = 'FAULT' AND heard_at > :since) THEN id END
                 FROM run WHERE tester_id = wanted.tester AND channel = wanted.channel ORDER BY started_at DESC, id DESC LIMIT 1),
                (SELECT id FROM (SELECT id, started_at FROM run
                                 WHERE tester_id = wanted.tester AND channel = wanted.channel AND state = 'OPEN' OFFSET 0) open
                 ORDER BY started_at DESC, id DESC LIMIT 1))
            FROM unnest(CAST(:testerIds AS text[]), CAST(:channels AS integer[])) AS wanted (tester, channel)""")
    List<@Nullable Long> findLatestOfChannels(String[] testerIds, Integer[] channels, Instant since);

    List<Run> findByTesterAndCommandIdOrderByStartSeq(Tester tester, String commandId);

    /** A run that has ended and only waits to be graded does not count. */
    @Query("""
        from Run r where r.tester.id = :testerId and r.channel = :channel and r.state = OPEN and r.pendingState is null
        order by r.id desc limit 1""")
    Optional<Run> findRecording(String testerId, int channel);

    default List<Run> findWithIds(Collection<Long> ids) {
        return ids.isEmpty() ? List.of() : findWithIdArray(ids.toArray(Long[]::new));
    }

    /** The fetch joins save a query for each run's tester and battery. */
    @Query("select r from Run r left join fetch r.tester left join fetch r.battery" + ArrayQueries.WHERE + "r.id"
            + ArrayQueries.IN_ARRAY)
    List<Run> findWithIdArray(Long[] ids);

    @Query("select r.id from Run r where" + BEFORE)
    List<Long> findAllBefore(Instant startedAt, long id, Limit limit);

    @Query("from Run r left join fetch r.tester where r.battery = :battery and" + BEFORE)
    List<Run> findOfBatteryBefore(Battery battery, Instant startedAt, long id, Limit limit);

    @Query("from Run r where r.battery is null and r.tagKey = :tagKey and r.site in :sites and" + BEFORE)
    List<Run> findOfUnknownTagBefore(String tagKey, Collection<Site> sites, Instant startedAt, long id, Limit limit);
}
