package org.cellbench.service.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.Sender.daysAgo;
import static org.cellbench.service.testing.StoredRuns.run;
import static org.cellbench.service.testing.StoredRuns.verdict;
import static org.cellbench.service.testing.TestService.API;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.HeldLocks;
import org.cellbench.service.testing.Sender;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A verdict follows what it rests on. */
class RegradingTest {
    private static final String BAD = "BAD_CELL";
    private static final String FLAT = "CHARGE_AND_RETEST";
    private static final String NO_CLOCK = "'uptime_ms':0";

    private final TestFleet fleet = new TestFleet();
    private final String tag = fleet.add("a");
    private final Sender tester = Sender.measuring();
    private final Sender charger = Sender.measuring();

    private static String capacityVerdict(long id) {
        return run(id).at("/capacity/verdict").asString();
    }

    private static String reasons(long id) {
        return run(id).at("/result/reasonCodes").toString();
    }

    @Test
    void anImportedChargeMakesABadCellAndTakesItAndItsAlertAlongWhenRemoved() {
        long test = tester.lowTest(tag, daysAgo(1));
        long unixS = TestFleet.daysAgo(2).getEpochSecond();
        long charge = StoredRuns.importLog(
                tag + "&procedure=charge",
                "Unix Time / s,Voltage / V,Current / A\n%d,14.1,6\n%d,14.2,6\n%d,14.3,6\n"
                        .formatted(unixS, unixS + 60, unixS + 120));
        assertThat(verdict(test)).isEqualTo(BAD);
        assertThat(StoredRuns.alerts(tag)).containsExactly(BAD);

        assertThat(API.send("DELETE", "/runs/" + charge, "").status()).isEqualTo(204);

        assertThat(verdict(test)).isEqualTo(FLAT);
        assertThat(fleet.task(tag)).isEqualTo("CHARGE");
        assertThat(StoredRuns.alerts(tag)).isEmpty();
    }

    @Test
    void aChargeThatIsVoidedRestoredOrMovedIsFollowedOnBothBatteries() {
        String other = fleet.add("b");
        long charge = charger.charge(tag, daysAgo(2));
        List<Long> tests = List.of(tester.lowTest(tag, daysAgo(1)), tester.lowTest(other, daysAgo(1)));

        StoredRuns.markVoid(charge);
        assertThat(tests).extracting(StoredRuns::verdict).containsExactly(FLAT, FLAT);
        StoredRuns.restore(charge);
        assertThat(tests).extracting(StoredRuns::verdict).containsExactly(BAD, FLAT);
        API.post("/runs/" + charge + "/move", Map.of("battery", other)).json();
        assertThat(tests).extracting(StoredRuns::verdict).containsExactly(FLAT, BAD);
        API.post("/runs/" + tests.get(0) + "/move", Map.of("battery", other)).json();
        assertThat(tests).extracting(StoredRuns::verdict).containsExactly(BAD, BAD);
    }

    @Test
    void aVoidTestCatchesUpWhenItIsRestored() {
        long test = tester.lowTest(tag, daysAgo(1));
        StoredRuns.markVoid(test);
        charger.charge(tag, daysAgo(2));

        StoredRuns.restore(test);

        assertThat(verdict(test)).isEqualTo(BAD);
    }

    @Test
    void aRedatedChargeLeavesOneTestAndReachesAnother() {
        long earlier = tester.lowTest(tag, daysAgo(9));
        charger.charge(tag, NO_CLOCK);
        long later = tester.lowTest(tag, Sender.at(Instant.now().plusSeconds(60)));
        assertThat(List.of(earlier, later)).extracting(StoredRuns::verdict).containsExactly(FLAT, BAD);

        charger.reportUptime(10);

        assertThat(List.of(earlier, later)).extracting(StoredRuns::verdict).containsExactly(BAD, FLAT);
    }

    @Test
    void aTestThatProvesOlderThanTheChargeAndTheCalibrationLosesBoth() {
        charger.charge(tag, daysAgo(1));
        tester.calibration(daysAgo(1));
        long test = tester.lowTest(tag, NO_CLOCK);
        assertThat(verdict(test)).isEqualTo(BAD);
        assertThat(reasons(test)).doesNotContain("NOT_CALIBRATED");

        tester.reportUptime(3);

        assertThat(verdict(test)).isEqualTo(FLAT);
        assertThat(reasons(test)).contains("NOT_CALIBRATED");
    }

    @Test
    void aRedatedCalibrationCoversTheTestsThatFollowedIt() {
        long before = tester.lowTest(tag, daysAgo(5));
        long after = tester.lowTest(tag, daysAgo(1));
        tester.calibration(NO_CLOCK);

        tester.reportUptime(3);

        assertThat(reasons(before)).contains("NOT_CALIBRATED");
        assertThat(reasons(after)).doesNotContain("NOT_CALIBRATED");
    }

    /** Each transaction does all its work without seeing the other's run. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChargeAndATestThatAreStoredAtOnceFindEachOther(boolean testCommitsLast) throws SQLException {
        Supplier<Long> test = () -> tester.lowTest(tag, daysAgo(1));
        Supplier<Long> charge = () -> charger.charge(tag, daysAgo(2));
        TestService.sql("""
                CREATE FUNCTION hold_commit() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN PERFORM pg_advisory_xact_lock(4711); RETURN NULL; END';
                CREATE CONSTRAINT TRIGGER held AFTER INSERT ON run INITIALLY DEFERRED
                FOR EACH ROW WHEN (NEW.tester_id = '%s') EXECUTE FUNCTION hold_commit()""".formatted((testCommitsLast ? tester : charger).shop.tester));
        long testId;
        try (Connection holder = TestService.DATABASE.source().getConnection();
                Statement statement = holder.createStatement()) {
            statement.execute("SELECT pg_advisory_lock(4711)");
            var last = CompletableFuture.supplyAsync(testCommitsLast ? test : charge, work -> new Thread(work).start());
            await().atMost(Api.TIMEOUT)
                    .until(() -> StoredRuns.holds("EXISTS (SELECT FROM pg_locks WHERE objid = 4711 AND NOT granted)"));
            long first = (testCommitsLast ? charge : test).get();
            StoredRuns.awaitListeners();
            statement.execute("SELECT pg_advisory_unlock(4711)");
            long second = last.join();
            testId = testCommitsLast ? second : first;
        } finally {
            TestService.sql("DROP FUNCTION hold_commit CASCADE");
        }

        await().untilAsserted(() -> assertThat(verdict(testId)).isEqualTo(BAD));
    }

    /** The tester's test commits last, and has no second pass of its own. */
    @Test
    void aCapacityTestThatIsImportedWhileAnEarlierOneIsBeingGradedIsHeldAgainstIt() throws SQLException {
        TestService.sql("""
                CREATE FUNCTION hold_commit() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN PERFORM pg_advisory_xact_lock(4711); RETURN NULL; END';
                CREATE CONSTRAINT TRIGGER held AFTER UPDATE OF state ON run INITIALLY DEFERRED
                FOR EACH ROW WHEN (NEW.tester_id = '%s') EXECUTE FUNCTION hold_commit()""".formatted(tester.shop.tester));
        try {
            CompletableFuture<Long> earlier;
            CompletableFuture<Long> later;
            try (HeldLocks held = new HeldLocks("SELECT pg_advisory_xact_lock(4711)")) {
                earlier = HeldLocks.meanwhile(
                        () -> tester.capacityTest(tag, Sender.at(Instant.parse("2024-03-01T08:00:00Z"))));
                held.awaitWaiter();
                later = HeldLocks.meanwhile(
                        () -> StoredRuns.importLog(tag, TestLogs.discharge("2024-09-01T08:00", 3, 55)));
                // The import's second pass has either finished or begun to wait.
                StoredRuns.awaitThat("""
                        EXISTS (SELECT FROM run WHERE tester_id IS NULL AND battery_id IN (SELECT id FROM battery WHERE tag = ?))
                        AND (NOT EXISTS (SELECT FROM event_publication WHERE listener_id = 'results.runChanged')
                             OR EXISTS (SELECT FROM pg_locks WHERE locktype = 'transactionid' AND NOT granted))""", tag);
            }
            assertThat(capacityVerdict(earlier.join())).isEqualTo("GOOD");
            StoredRuns.awaitListeners();

            assertThat(capacityVerdict(later.join())).isEqualTo("WATCH");
        } finally {
            TestService.sql("DROP FUNCTION hold_commit CASCADE");
        }
    }

    @Test
    void aTestersCapacityTestThatArrivesLateIsWhatTheNextIsHeldAgainst() {
        long later = StoredRuns.importLog(tag, TestLogs.discharge("2024-09-01T08:00", 3, 55));
        StoredRuns.awaitListeners();
        assertThat(capacityVerdict(later)).isEqualTo("GOOD");

        tester.capacityTest(tag, Sender.at(Instant.parse("2024-03-01T08:00:00Z")));

        assertThat(capacityVerdict(later)).isEqualTo("WATCH");
    }

    @Test
    void aTestWithoutItsSamplesStillFollowsTheCharge() {
        long charge = charger.charge(tag, daysAgo(2));
        long test = tester.lowTest(tag, daysAgo(1));
        StoredRuns.removeSamples(test);
        StoredRuns.removeSamples(charge);

        StoredRuns.markVoid(charge);
        assertThat(verdict(test)).isEqualTo(FLAT);
        assertThat(run(test).at("/result/restVolts").asDouble()).isEqualTo(10.5);

        StoredRuns.restore(charge);
        assertThat(verdict(test)).isEqualTo(BAD);
    }

    @Test
    void aCapacityTestWithoutItsSamplesStillFollowsTheOneBefore() {
        long earlier = StoredRuns.importLog(tag, TestLogs.discharge("2024-03-01T08:00", 3, 63));
        long later = StoredRuns.importLog(tag, TestLogs.discharge("2024-09-01T08:00", 3, 55));
        StoredRuns.removeSamples(later);
        assertThat(capacityVerdict(later)).isEqualTo("WATCH");

        StoredRuns.markVoid(earlier);

        assertThat(capacityVerdict(later)).isEqualTo("GOOD");
    }

    /** A test that began short of full gets no verdict while it shows a fall, and the next is then held against an older one. */
    @Test
    void aCapacityVerdictThatComesBackIsInTurnWhatTheNextIsHeldAgainst() {
        long first = StoredRuns.importLog(tag, TestLogs.discharge("2024-01-01T08:00", 3, 63));
        long notFull = StoredRuns.importLog(
                tag, TestLogs.discharge("2024-03-01T08:00", 3, 55).replaceAll(";12,8(\\d+);0,020", ";12,5$1;0,020"));
        long last = StoredRuns.importLog(tag, TestLogs.discharge("2024-09-01T08:00", 3, 54));
        assertThat(List.of(capacityVerdict(notFull), capacityVerdict(last))).containsExactly("AT_LEAST", "WATCH");

        StoredRuns.markVoid(first);

        assertThat(List.of(capacityVerdict(notFull), capacityVerdict(last))).containsExactly("GOOD", "GOOD");
    }

    @Test
    void aResultThatComesOutTheSameIsLeftAsItWas() {
        long test = fleet.test(tag, 1, TestFleet.WORN);
        JsonNode before = run(test).path("result");
        TestService.sql("UPDATE result SET judged_at = '2020-01-01Z' WHERE run_id = ?", test);

        StoredRuns.markVoid(charger.charge(tag, daysAgo(2)));

        assertThat(run(test).at("/result/reasons")).isEqualTo(before.path("reasons"));
        assertThat(StoredRuns.holds("judged_at = '2020-01-01Z' FROM result WHERE run_id = ?", test))
                .isTrue();
    }

    @Test
    void aResultOfAnEarlierMethodKeepsItAndItsVerdictWhenAChargeMakesNoDifference() {
        long test = fleet.test(tag, 1, TestFleet.NEW);
        StoredRuns.awaitListeners();
        TestService.sql("UPDATE result SET method = 'cca-two-bounds/1', verdict = 'MARGINAL' WHERE run_id = ?", test);

        charger.charge(tag, daysAgo(2));

        assertThat(verdict(test)).isEqualTo("MARGINAL");
        assertThat(run(test).at("/result/method").asString()).isEqualTo("cca-two-bounds/1");
    }

    @Test
    void aCondemnedBatteryThatIsThenFoundFlatKeepsItsAlertUntilTheTestIsVoided() {
        long worn = fleet.test(tag, 9, TestFleet.WORN);
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");
        tester.lowTest(tag, daysAgo(1));
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");

        StoredRuns.markVoid(worn);

        assertThat(StoredRuns.alerts(tag)).isEmpty();
    }

    @Test
    void anAlertGivesTheCauseThatIsLeft() {
        StoredRuns.importLog(tag, TestLogs.discharge("2024-03-01T08:00", 3, 20));
        long worn = fleet.test(tag, 1, TestFleet.WORN);
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");
        assertThat(fleet.values("/alerts?kind=replace", "cause")).containsExactly("TOO_WEAK");

        StoredRuns.markVoid(worn);

        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");
        assertThat(fleet.values("/alerts?kind=replace", "cause")).containsExactly("CAPACITY_LOST");
    }
}
