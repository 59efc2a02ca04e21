package org.cellbench.service.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.Sender.daysAgo;
import static org.cellbench.service.testing.StoredRuns.run;
import static org.cellbench.service.testing.StoredRuns.verdict;
import static org.cellbench.service.testing.TestService.API;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Sender;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One message, run, battery or kind of alert that fails holds up none of the others. */
class OneBadItemTest {
    private final TestFleet fleet = new TestFleet();
    private final Workshop shop = fleet.shop;
    private final List<Runnable> repairs = new ArrayList<>();

    /** Other tests share the database. */
    @AfterEach
    void repair() {
        repairs.forEach(Runnable::run);
    }

    private void refuseRows(String table, String condition) {
        TestService.sql(
                "ALTER TABLE %s ADD CONSTRAINT refused CHECK ((%s) IS NOT TRUE) NOT VALID".formatted(table, condition));
        repairs.add(() -> TestService.sql("ALTER TABLE " + table + " DROP CONSTRAINT refused"));
    }

    /** Returns what repairs them. */
    private Runnable damageSamples(long runId) {
        Runnable repair = StoredRuns.damageSamples(runId);
        repairs.add(repair);
        return repair;
    }

    private static void awaitThat(String condition, Object... values) {
        await().atMost(Api.TIMEOUT.dividedBy(6)).until(() -> StoredRuns.holds(condition, values));
    }

    @Test
    void aMessageThatCannotBeStoredIsLeftBehindWhenItsTesterIsAdded() {
        String late = shop.site + "-late";
        API.register(shop.tag, shop.site);
        shop.sendAs(late, List.of(shop.start(1, "unstorable", "monitor", ""))).json();
        shop.sendAs(late, shop.loadTest(Condition.HEALTHY, 1)).json();
        refuseRows("run", "run_key = 'unstorable'");

        API.post("/testers", Map.of("id", late, "site", shop.site)).json();
        StoredRuns.awaitListeners();

        assertThat(API.onlyRun(shop.tag).at("/result/verdict").asString()).isEqualTo("GOOD");
        assertThat(shop.reasonsSetAside()).singleElement().asString().startsWith("could not be stored");
    }

    @Test
    void aReplayThatWasCutShortIsTakenUpAgain() {
        String late = shop.site + "-late";
        shop.sendAs(late, List.of(shop.start(1, "1", "monitor", ""))).json();

        // As if the service had died just after adding the tester.
        TestService.sql(
                "INSERT INTO tester (id, site_id, name, password_hash, simulated) SELECT ?, id, 'Late', '', false FROM site WHERE code = ?",
                late,
                shop.site);

        awaitThat("EXISTS (SELECT FROM run WHERE tester_id = ?)", late);
        assertThat(shop.reasonsSetAside()).isEmpty();
    }

    @Test
    void aVoidRunWithoutSamplesIsGivenToItsBatteryAndWaitsNoLonger() {
        long id = fleet.test(fleet.tag("a"), 1, TestFleet.NEW);
        StoredRuns.markVoid(id);
        StoredRuns.removeSamples(id);

        fleet.add("a");

        assertThat(StoredRuns.holds("battery_id IS NOT NULL FROM run WHERE id = ?", id))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"samples_removed_at = now()", "params = '[]'"})
    void aHundredRunsThatCannotBeAnalysedDoNotStarveTheNext(String flaw) {
        String tag = fleet.add("battery");
        shop.send(IntStream.range(0, 100)
                .boxed()
                .flatMap(run -> Stream.of(
                        shop.start(2 * run + 1, "r" + run, "load_test", ""),
                        shop.message(2 * run + 2, "r" + run, "'type':'end','outcome':'completed'")))
                .toList());
        long next = StoredRuns.importLog(tag, TestLogs.discharge("2024-03-01T08:00", 3, 55));
        repairs.add(() ->
                TestService.sql("UPDATE run SET params = '{}', pending_state = NULL WHERE tester_id = ?", shop.tester));

        TestService.sql("""
                DELETE FROM result WHERE run_id IN (SELECT id FROM run WHERE tester_id = '%1$s');
                UPDATE run SET pending_state = state, %2$s WHERE tester_id = '%1$s';
                UPDATE run SET pending_state = state WHERE id = %3$d""".formatted(shop.tester, flaw, next));

        awaitThat("pending_state IS NULL FROM run WHERE id = ?", next);
    }

    @Test
    void aDamagedTestStopsNeitherALateChargeNorTheOtherTestsAndIsTriedAgain() {
        String tag = fleet.add("a");
        Sender tester = Sender.measuring();
        long whole = tester.lowTest(tag, daysAgo(1.5));
        long damaged = tester.lowTest(tag, daysAgo(1));
        Runnable mend = damageSamples(damaged);

        long charge = tester.charge(tag, daysAgo(2));

        assertThat(run(charge).path("state").asString()).isEqualTo("complete");
        assertThat(tester.shop.reasonsSetAside()).isEmpty();
        assertThat(verdict(whole)).isEqualTo("BAD_CELL");
        assertThat(fleet.standing(tag).path("cause").asString()).isEqualTo("NOT_ASSESSED");

        StoredRuns.awaitListeners();
        mend.run();
        TestService.sql("UPDATE run SET failed_at = failed_at - interval '2 hours' WHERE id = ?", damaged);
        awaitThat("failed_at IS NULL FROM run WHERE id = ?", damaged);
        assertThat(fleet.standing(tag).path("runId").asLong()).isEqualTo(damaged);
        assertThat(fleet.standing(tag).path("cause").asString()).isEqualTo("BAD_CELL");
    }

    @Test
    void aCapacityTestsSamplesAreReadAgainOnlyIfTheTestBeforeItHasChanged() {
        String tag = fleet.add("a");
        long first = StoredRuns.importLog(tag, TestLogs.discharge("2024-01-01T08:00", 3, 63));
        long second = StoredRuns.importLog(tag, TestLogs.discharge("2024-03-01T08:00", 3, 62));
        long third = StoredRuns.importLog(tag, TestLogs.discharge("2024-09-01T08:00", 3, 61));
        damageSamples(third);

        StoredRuns.markVoid(first);
        StoredRuns.markVoid(third);
        StoredRuns.restore(third);
        StoredRuns.awaitListeners();
        assertThat(StoredRuns.holds("failed_at IS NULL FROM run WHERE id = ?", third))
                .isTrue();

        StoredRuns.markVoid(second);
        assertThat(StoredRuns.holds("failed_at IS NULL FROM run WHERE id = ?", third))
                .isFalse();
    }

    @Test
    void aDamagedRunDoesNotStopItsBatteryFromBeingRegistered() {
        long whole = fleet.test(fleet.tag("a"), 1, TestFleet.NEW);
        damageSamples(fleet.test(fleet.tag("a"), 2, TestFleet.NEW));

        fleet.add("a");

        assertThat(verdict(whole)).isEqualTo("GOOD");
    }

    /** The first fails in the database, and the second in the service. */
    @ParameterizedTest
    @ValueSource(
            strings = {"thresholds = jsonb_set(thresholds, '{k}', '0')", "cca_low = NULL, cca_high = 1, verdict = 'ODD'"
            })
    void aBatteryThatCannotBeAssessedSaysSoAndTheFleetGoesOn(String damage) {
        String broken = fleet.add("broken");
        long test = fleet.test(broken, 2, TestFleet.WORN);
        assertThat(StoredRuns.alerts(broken)).containsExactly("REPLACE");
        Runnable mend = () -> TestService.sql("""
                UPDATE result SET verdict = 'REPLACE', cca_low = cca_estimate, cca_high = cca_estimate,
                    thresholds = jsonb_set(thresholds, '{k}', '0.7') WHERE run_id = ?""", test);
        repairs.add(mend);
        String worn = fleet.add("worn");
        fleet.test(worn, 1, TestFleet.WORN);
        fleet.add("new");

        StoredRuns.awaitListeners();

        // Both wait for the same renewal.
        TestService.sql("UPDATE result SET %s WHERE run_id = %d; UPDATE battery SET make = 'Van' WHERE tag = '%s'"
                .formatted(damage, test, worn));

        assertThat(fleet.values("/work", "cause")).containsExactly("TOO_WEAK", "NOT_ASSESSED", "UNTESTED");
        assertThat(fleet.standing(worn).path("make").asString()).isEqualTo("Van");
        assertThat(fleet.standing(broken).path("health").asString()).isEqualTo("UNKNOWN");
        assertThat(StoredRuns.alerts(worn)).containsExactly("REPLACE");
        assertThat(StoredRuns.alerts(broken)).containsExactlyInAnyOrder("REPLACE", "NOT_ASSESSED");
        Session viewer = TestUser.of(API, "viewer").session();
        assertThat(viewer.get("/?site=" + shop.site).body()).contains("Not assessed");
        assertThat(Stream.of("/batteries", "/health", "/alerts", "/banks", "/reports/fleet.pdf?site=" + shop.site)
                        .map(path -> viewer.get(path).statusCode()))
                .containsOnly(200);

        mend.run();
        assertThat(fleet.task(broken)).isEqualTo("REPLACE");
        assertThat(StoredRuns.alerts(broken)).containsExactly("REPLACE");
    }

    @Test
    void aCellThatCannotBeAssessedTakesOnlyItsOwnBankAlong() {
        String cell = fleet.add("cell");
        API.post("/banks", Map.of("name", fleet.tag("bank"), "tags", List.of(cell, fleet.add("mate"))))
                .json();
        long test = fleet.test(cell, 1, TestFleet.NEW);
        fleet.test(fleet.add("worn"), 1, TestFleet.WORN);
        StoredRuns.awaitListeners();
        String setK = "UPDATE result SET thresholds = jsonb_set(thresholds, '{k}', ?::jsonb) WHERE run_id = ?";
        repairs.add(() -> TestService.sql(setK, "0.7", test));

        TestService.sql(setK, "0", test);

        assertThat(fleet.values("/fleet", "cause")).containsExactly("NOT_ASSESSED", "NOT_ASSESSED", "TOO_WEAK");
        assertThat(API.get("/exports/banks.csv?site=" + shop.site).text()).contains(fleet.tag("bank"));
    }

    @Test
    void anAlertThatCannotBeRaisedLeavesTheOtherKinds() {
        String bad = fleet.add("bad");
        String worn = fleet.add("worn");
        refuseRows("alert", "kind = 'BAD_CELL' AND cleared_at IS NULL");
        Sender tester = Sender.measuring();
        tester.charge(bad, daysAgo(2));
        tester.lowTest(bad, daysAgo(1));
        fleet.test(worn, 1, TestFleet.WORN);

        assertThat(StoredRuns.alerts(worn)).containsExactly("REPLACE");
    }
}
