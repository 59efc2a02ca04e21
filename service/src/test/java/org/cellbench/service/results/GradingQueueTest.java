package org.cellbench.service.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.HeldLocks;
import org.cellbench.service.testing.Sender;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Grading follows ingest, and never holds it up. */
class GradingQueueTest {
    private final Workshop shop = new Workshop();

    private static List<String> discharge(Workshop shop, String run, int firstSeq, int daysAgo) {
        return List.of(
                shop.start(firstSeq, run, "capacity_test", "," + Sender.daysAgo(daysAgo)),
                shop.message(
                        firstSeq + 1,
                        run,
                        "'type':'samples','t_ms':[0,14400000,28800000],'mv':[12600,12000,10500],'ma':[-6000,-6000,-6000]"),
                shop.message(firstSeq + 2, run, "'type':'end','outcome':'completed'"));
    }

    /** The lock stands for an analysis that takes a long time. A load test stores no analysis. */
    private static HeldLocks holdAnalyses() throws SQLException {
        return new HeldLocks("LOCK TABLE analysis IN SHARE MODE");
    }

    @Test
    void aLongAnalysisDelaysNoMessageAndNoOtherBatterysVerdict() throws SQLException {
        API.register(shop.tag, shop.site);
        String other = API.register(shop.tag + "-other", shop.site).path("tag").asString();

        try (HeldLocks held = holdAnalyses()) {
            assertThat(shop.sendWithoutWaiting(shop.tester, discharge(shop, "long", 1, 1))
                            .json()
                            .path("committed")
                            .asInt())
                    .isEqualTo(3);
            held.awaitWaiter();

            shop.sendWithoutWaiting(shop.tester, discharge(shop, "long", 1, 1)).json();
            shop.sendWithoutWaiting(
                            shop.tester,
                            shop.loadTest(Condition.HEALTHY, 1).stream()
                                    .map(each -> each.replace(shop.tag, other))
                                    .toList())
                    .json();

            API.awaitVerdict(other, "GOOD");
            assertThat(API.onlyRun(shop.tag).path("state").asString())
                    .as("a run is not complete before it has its result")
                    .isEqualTo("open");
        }
        await().atMost(Api.TIMEOUT)
                .until(() -> API.onlyRun(shop.tag).path("state").asString().equals("complete"));
        assertThat(API.onlyRun(shop.tag).at("/totals/dischargedAh").asDouble()).isEqualTo(48);
    }

    @Test
    void aBatterysRunsAreGradedOldestFirstAndOnceEachHoweverOftenTheyAreAnnounced() throws SQLException {
        API.register(shop.tag, shop.site);
        TestService.sql("""
                CREATE SCHEMA spy;
                CREATE TABLE spy.analysed (place serial, run_key text);
                CREATE FUNCTION spy.note() RETURNS trigger LANGUAGE plpgsql AS
                    'BEGIN INSERT INTO spy.analysed (run_key) SELECT run_key FROM run WHERE id = NEW.run_id; RETURN NULL; END';
                CREATE TRIGGER note AFTER INSERT OR UPDATE ON analysis FOR EACH ROW EXECUTE FUNCTION spy.note()""");
        try {
            List<CompletableFuture<Void>> replicas = new ArrayList<>();
            try (HeldLocks held = holdAnalyses()) {
                shop.sendWithoutWaiting(shop.tester, discharge(shop, "first", 1, 9))
                        .json();
                held.awaitWaiter();
                shop.sendWithoutWaiting(shop.tester, discharge(shop, "fourth", 4, 1))
                        .json();
                shop.sendWithoutWaiting(shop.tester, discharge(shop, "second", 7, 7))
                        .json();
                shop.sendWithoutWaiting(shop.tester, discharge(shop, "third", 10, 4))
                        .json();
                for (int i = 0; i < 3; i++) {
                    replicas.add(CompletableFuture.runAsync(TestService.CONTEXT.getBean(GradingQueue.class)::sweep));
                }
            }
            replicas.forEach(CompletableFuture::join);
            StoredRuns.awaitListeners();

            assertThat(TestService.CONTEXT
                            .getBean(JdbcClient.class)
                            .sql("SELECT run_key FROM spy.analysed ORDER BY place")
                            .query(String.class)
                            .list())
                    .containsExactly("first", "second", "third", "fourth");
        } finally {
            TestService.sql("DROP SCHEMA spy CASCADE");
        }
    }

    @Test
    void aRunThatCannotBeGradedKeepsItsSamplesAndIsGradedOnceTheFaultHasPassed() {
        API.register(shop.tag, shop.site);
        TestService.sql("ALTER TABLE result ADD CONSTRAINT refused CHECK (false) NOT VALID");
        try {
            shop.send(shop.loadTest(Condition.HEALTHY, 1));
            assertThat(shop.reasonsSetAside()).isEmpty();
            assertThat(API.onlyRun(shop.tag).get("result").isNull()).isTrue();
        } finally {
            TestService.sql("ALTER TABLE result DROP CONSTRAINT refused");
        }

        // A sweep that failed on the run too may note its failure later, so the time is set back until the retry comes.
        await().atMost(Api.TIMEOUT).until(() -> {
            TestService.sql(
                    "UPDATE run SET failed_at = now() - interval '2 hours' WHERE tester_id = ? AND failed_at IS NOT NULL",
                    shop.tester);
            return !API.onlyRun(shop.tag).get("result").isNull();
        });
        assertThat(API.awaitVerdict(shop.tag, "GOOD").path("sampleCount").asInt())
                .isEqualTo(211);
    }

    @Test
    void aRunThatFailsElsewhereAfterItWasChosenIsLeftForItsRetry() throws SQLException {
        API.register(shop.tag, shop.site);
        HeldLocks failing;
        try (HeldLocks batterysTurn = new HeldLocks(
                "SELECT pg_advisory_xact_lock(hashtextextended('grading', id)) FROM battery WHERE tag = ?", shop.tag)) {
            shop.sendWithoutWaiting(shop.tester, discharge(shop, "failing", 1, 1))
                    .json();
            failing = new HeldLocks("UPDATE run SET failed_at = now() WHERE tester_id = ?", shop.tester);
        }
        try (failing) {
            var sweep = CompletableFuture.runAsync(TestService.CONTEXT.getBean(GradingQueue.class)::sweep);
            failing.awaitWaiter();
            failing.commit();
            sweep.join();
        }
        StoredRuns.awaitListeners();
        assertThat(API.onlyRun(shop.tag).path("state").asString()).isEqualTo("open");

        TestService.sql("UPDATE run SET failed_at = NULL WHERE tester_id = ?", shop.tester);
        TestService.CONTEXT.getBean(GradingQueue.class).sweep();
        StoredRuns.awaitListeners();
        assertThat(API.onlyRun(shop.tag).path("state").asString()).isEqualTo("complete");
    }

    @Test
    void loadTestsThatArriveTogetherGetTheResultsThatEachGetsAlone() {
        Workshop alone = new Workshop();
        List<String> together = new ArrayList<>();
        List<Condition> conditions = List.of(Condition.values());
        for (Condition condition : conditions) {
            for (Workshop each : List.of(shop, alone)) {
                String tag = API.register(each.tag + condition, each.site)
                        .path("tag")
                        .asString();
                List<String> messages = each
                        .loadTest(condition, condition.name().hashCode())
                        .stream()
                        .map(message -> message.replace(each.tag, tag))
                        .toList();
                if (each.equals(alone)) {
                    alone.send(messages);
                } else {
                    together.addAll(messages);
                }
            }
        }
        shop.send(together);

        for (Condition condition : conditions) {
            for (String field : List.of("verdict", "ccaEstimate", "reasons")) {
                assertThat(API.onlyRun(shop.tag + condition).path("result").get(field))
                        .as("%s of %s", field, condition)
                        .isNotNull()
                        .isEqualTo(API.onlyRun(alone.tag + condition)
                                .path("result")
                                .get(field));
            }
        }
    }
}
