package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.LoggerFactory;

/**
 * Fifty virtual testers work on while everything behind them fails, in a seeded order. The seed does not fix where in its
 * work a fault finds a process. {@code -Dfaults=1000} gives the long form, and {@code -Dseed=N} another order.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FaultTest {
    private static final int TESTERS = 50;
    private static final int FAULTS_PER_ROLLOUT = 100;
    private static final Duration RECOVERY = Duration.ofMinutes(3);
    private static final long SEED = Long.getLong("seed", 6);

    private enum Fault {
        KILL_EDGE,
        KILL_EDGE_IN_COMMIT,
        KILL_SERVICE_IN_COMMIT,
        KILL_SERVICE_IN_GRADING,
        KILL_POSTGRES,
        CUT_TESTERS,
        CUT_UPLINK,
        CUT_DATABASE,
        STALL_TESTERS,
        STALL_UPLINK,
        STALL_DATABASE,
        SWALLOW_TESTERS,
        SWALLOW_UPLINK,
        SWALLOW_DATABASE,
        LOSE_TESTERS_ACKS,
        LOSE_SERVICE_REPLIES,
        REBOOT_TESTERS,
        KILL_SERVICE
    }

    private static final Random RANDOM = new Random(SEED);
    private static final Set<String> CHECKED_RUNS = new HashSet<>();
    private static TestCluster cluster;

    @BeforeAll
    static void startCluster(@TempDir Path scratch) throws Exception {
        cluster = new TestCluster(scratch);
        if (Integer.getInteger("faults", 0) > FAULTS_PER_ROLLOUT) {
            cluster.archiveServiceClasses();
        }
        cluster.addTesters(TESTERS, RANDOM);
    }

    @AfterAll
    static void stopCluster() throws Exception {
        if (cluster != null) {
            cluster.close();
        }
    }

    private static List<Fault> schedule() {
        List<Fault> kinds = new ArrayList<>(List.of(Fault.values()));
        int count = Integer.getInteger("faults", kinds.size());
        List<Fault> faults = IntStream.range(0, count)
                .mapToObj(i -> kinds.get(i % kinds.size()))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(faults, RANDOM);
        return faults;
    }

    @Test
    @Order(1)
    void everySampleIsStoredOnceEveryRunHasItsResultAndNoBadImageStays() throws Exception {
        List<Fault> faults = schedule();
        long began = System.nanoTime();

        DeliveryCheck delivery;
        String office;
        try (UpdatingTesters updating = new UpdatingTesters(cluster);
                OfficeWork officeWork = new OfficeWork(cluster)) {
            delivery = workThrough(true, () -> {
                for (int first = 0; first < faults.size(); first += FAULTS_PER_ROLLOUT) {
                    updating.rollOut();
                    for (Fault fault : faults.subList(first, Math.min(faults.size(), first + FAULTS_PER_ROLLOUT))) {
                        cause(fault);
                    }
                    updating.assertOnlyTheSoundImageStayed(RECOVERY);
                }
                officeWork.stop();
            });
            office = officeWork.assertNothingLostOrDoubled();
        }
        String report =
                "Seed %d, %d testers, %d s, %d faults: %s%n%s%n%s%nReceipts lost: %d to the edge agent, %d to testers%n"
                        .formatted(
                                SEED,
                                TESTERS,
                                TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began),
                                faults.size(),
                                faults.stream()
                                        .collect(Collectors.groupingBy(
                                                fault -> fault, TreeMap::new, Collectors.counting())),
                                delivery,
                                office,
                                cluster.uplink.lostReceipts(),
                                cluster.testersLink.lostReceipts());
        Files.writeString(Path.of("target", "faults.txt"), report);
        assertThat(delivery.discrepancies()).as(report).isEmpty();
        assertThat(delivery.loadTests()).isGreaterThanOrEqualTo(TESTERS);
        assertThat(delivery.endedByReboot()).isPositive();
        assertThat(cluster.testers).anyMatch(tester -> tester.spellsPlainly);
        assertThat(cluster.count("result JOIN run ON id = run_id WHERE NOT typed"))
                .isEqualTo(delivery.loadTests());
        assertThat(cluster.messagesInLedger()).isEqualTo(delivery.messages());
    }

    @Test
    @Order(2)
    void withoutItsDatabaseTheServiceIsLiveButNotReadyAndSaysWhy() {
        Session session = TestUser.of(cluster.api, "viewer").session();
        cluster.databaseLink.become(FaultyLink.State.CUT);
        try {
            assertThat(new Session(cluster.api.url())
                            .get("/actuator/health/liveness")
                            .statusCode())
                    .isEqualTo(200);
            assertThat(new Session(cluster.api.url())
                            .get("/actuator/health/readiness")
                            .statusCode())
                    .isEqualTo(503);
            assertThat(session.get("/").body()).isEqualTo("The database is not answering. Try again.");
        } finally {
            cluster.databaseLink.become(FaultyLink.State.SOUND);
        }
        await().atMost(RECOVERY).until(() -> session.get("/").statusCode() == 200);
    }

    /** Otherwise a few such faults would take all of the database's connections, and nothing could be stored again. */
    @Test
    @Order(2)
    void theDatabaseEndsTheConnectionsThatASilentLinkLeftBehind() {
        cluster.databaseLink.become(FaultyLink.State.SWALLOWING);
        String leftBehind = "pg_stat_activity WHERE application_name = '0' AND backend_start < '" + Instant.now() + "'";
        cluster.databaseLink.become(FaultyLink.State.SOUND);

        assertThat(cluster.count(leftBehind)).isPositive();
        await().atMost(RECOVERY).pollInterval(Duration.ofSeconds(1)).until(() -> cluster.count(leftBehind) == 0);
        await().atMost(RECOVERY).until(() -> cluster.api.get("/sites").status() == 200);
    }

    @ParameterizedTest
    @EnumSource
    @Order(3)
    void theSameFaultAndTheSameComparisonFindLossesWhenAnAcknowledgementComesBeforeItsCommit(Mutant mutant)
            throws Exception {
        boolean inEdge = mutant == Mutant.EDGE_ACKNOWLEDGES_BEFORE_ITS_COMMIT;
        if (inEdge) {
            cluster.killEdge();
            cluster.startEdge(mutant);
        } else {
            cluster.killService();
            cluster.startService(mutant);
        }

        List<String> found = workThrough(
                        false, () -> cause(inEdge ? Fault.KILL_EDGE_IN_COMMIT : Fault.KILL_SERVICE_IN_COMMIT))
                .discrepancies();
        Files.writeString(
                Path.of("target", "faults.txt"),
                mutant + ": " + found.size() + " runs damaged\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
        assertThat(found).isNotEmpty();
    }

    private interface Trouble {
        void cause() throws Exception;
    }

    private static DeliveryCheck workThrough(boolean withLoadTests, Trouble trouble) throws Exception {
        Random random = new Random(RANDOM.nextLong());
        ScheduledExecutorService mechanics = Executors.newSingleThreadScheduledExecutor();
        ScheduledFuture<?> work = mechanics.scheduleWithFixedDelay(
                () -> {
                    RecordingTester tester = cluster.testers.get(random.nextInt(TESTERS));
                    tester.tryMonitoring();
                    if (withLoadTests) {
                        tester.tryLoadTest();
                    }
                },
                0,
                100,
                TimeUnit.MILLISECONDS);
        try {
            trouble.cause();
            assertThat(work.isDone()).isFalse();
        } finally {
            mechanics.shutdown();
            assertThat(mechanics.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        }
        await().atMost(RECOVERY)
                .untilAsserted(() -> assertThat(cluster.testers)
                        .filteredOn(tester -> !tester.isDone())
                        .extracting(tester -> tester.id)
                        .isEmpty());
        await().atMost(RECOVERY).until(() -> cluster.edgeMetric("backlog_messages") == 0);
        await().atMost(RECOVERY).until(() -> cluster.api.get("/sites").status() == 200);
        return DeliveryCheck.of(cluster, CHECKED_RUNS);
    }

    /** A link's fault is not waited out, so the next may come on top of it. */
    private static void cause(Fault fault) throws Exception {
        LoggerFactory.getLogger(FaultTest.class).info("Causing {}", fault);
        switch (fault) {
            case KILL_EDGE, KILL_EDGE_IN_COMMIT -> killEdge(fault == Fault.KILL_EDGE_IN_COMMIT);
            case KILL_SERVICE -> killService(null);
            case KILL_SERVICE_IN_COMMIT -> killService("sample_chunk");
            case KILL_SERVICE_IN_GRADING -> killService("analysis");
            case KILL_POSTGRES -> {
                awaitFlow();
                cluster.killPostgres();
            }
            case CUT_TESTERS -> disturb(cluster.testersLink, FaultyLink.State.CUT);
            case CUT_UPLINK -> disturb(cluster.uplink, FaultyLink.State.CUT);
            case CUT_DATABASE -> disturb(cluster.databaseLink, FaultyLink.State.CUT);
            case STALL_TESTERS -> disturb(cluster.testersLink, FaultyLink.State.STALLED);
            case STALL_UPLINK -> disturb(cluster.uplink, FaultyLink.State.STALLED);
            case STALL_DATABASE -> disturb(cluster.databaseLink, FaultyLink.State.STALLED);
            case SWALLOW_TESTERS -> disturb(cluster.testersLink, FaultyLink.State.SWALLOWING);
            case SWALLOW_UPLINK -> disturb(cluster.uplink, FaultyLink.State.SWALLOWING);
            case SWALLOW_DATABASE -> disturb(cluster.databaseLink, FaultyLink.State.SWALLOWING);
            case LOSE_TESTERS_ACKS -> loseReceipts(cluster.testersLink, 20);
            case LOSE_SERVICE_REPLIES -> loseReceipts(cluster.uplink, 3);
            case REBOOT_TESTERS -> {
                awaitFlow();
                RANDOM.ints(TESTERS / 3, 0, TESTERS)
                        .forEach(index -> cluster.testers.get(index).reboot());
            }
        }
    }

    private static void killEdge(boolean inCommit) throws Exception {
        awaitFlow();
        try (Connection held = inCommit ? cluster.holdSpool() : null) {
            letItLast();
            cluster.killEdge();
        }
        cluster.startEdge(null);
    }

    /** With a table, the service dies while one of its transactions waits to write to that. */
    private static void killService(String table) throws Exception {
        awaitFlow();
        try (Connection held = table == null ? null : cluster.holdTable(table)) {
            if (table != null) {
                // A batch that only ends runs waits for one of the table's partitions.
                String waiters = "pg_locks WHERE NOT granted AND relation::regclass::text LIKE '" + table + "%'";
                await().atMost(RECOVERY).until(() -> cluster.count(waiters) > 0);
            }
            letItLast();
            cluster.killService();
        }
        cluster.startService(null);
    }

    private static void disturb(FaultyLink link, FaultyLink.State state) throws InterruptedException {
        link.become(state);
        letItLast();
        link.become(FaultyLink.State.SOUND);
    }

    private static void loseReceipts(FaultyLink link, int count) {
        int before = link.lostReceipts();
        link.become(FaultyLink.State.LOSING_REPLIES);
        await().atMost(RECOVERY).until(() -> link.lostReceipts() >= before + count);
        link.become(FaultyLink.State.SOUND);
    }

    /** So that a kill meets messages on their way. */
    private static void awaitFlow() {
        AtomicLong first = new AtomicLong(-1);
        await().atMost(RECOVERY)
                .pollInterval(Duration.ofMillis(100))
                .ignoreExceptions()
                .until(() -> {
                    long stored = cluster.messagesInLedger();
                    return !first.compareAndSet(-1, stored) && stored > first.get();
                });
    }

    /** The length of a fault, not a wait for anything. */
    private static void letItLast() throws InterruptedException {
        Thread.sleep(1_000 + RANDOM.nextInt(1_000));
    }
}
