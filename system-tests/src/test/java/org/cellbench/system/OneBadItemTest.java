package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.system.Sender.daysAgo;
import static org.cellbench.system.Stored.run;
import static org.cellbench.system.Stored.verdict;
import static org.cellbench.system.TestService.API;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One message, run, battery or kind of alert that fails holds up none of the others. */
class OneBadItemTest {
    private final Yard yard = new Yard();
    private final Workshop shop = yard.shop;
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

    /** Returns what mends them. */
    private Runnable damageSamples(long runId) {
        TestService.sql("UPDATE sample_chunk SET data = '\\x63'::bytea || data WHERE run_id = ?", runId);
        Runnable mend = () -> TestService.sql(
                "UPDATE sample_chunk SET data = substr(data, 2) WHERE run_id = ? AND get_byte(data, 0) = 99", runId);
        repairs.add(mend);
        return mend;
    }

    private static void awaitThat(String condition, Object... values) {
        await().atMost(Api.PATIENCE.dividedBy(6)).until(() -> Stored.holds(condition, values));
    }

    @Test
    void aMessageThatCannotBeStoredIsLeftBehindWhenItsTesterIsAdded() {
        String late = shop.site + "-late";
        API.register(shop.tag, shop.site);
        shop.sendAs(late, List.of(shop.start(1, "unstorable", "monitor", ""))).json();
        shop.sendAs(late, shop.loadTest(Condition.HEALTHY, 1)).json();
        refuseRows("run", "run_key = 'unstorable'");

        API.post("/testers", Map.of("id", late, "site", shop.site)).json();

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
        long id = yard.test(yard.tag("a"), 1, Yard.NEW);
        Stored.markVoid(id);
        Stored.removeSamples(id);

        yard.add("a");

        assertThat(Stored.holds("battery_id IS NOT NULL FROM run WHERE id = ?", id))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"samples_removed_at = now()", "params = '[]'"})
    void aHundredRunsThatCannotBeAnalysedDoNotStarveTheNext(String flaw) {
        String tag = yard.add("battery");
        shop.send(IntStream.range(0, 100)
                .boxed()
                .flatMap(run -> Stream.of(
                        shop.start(2 * run + 1, "r" + run, "load_test", ""),
                        shop.message(2 * run + 2, "r" + run, "'type':'end','outcome':'completed'")))
                .toList());
        long next = Stored.importLog(tag, Logs.discharge("2024-03-01T08:00", 3, 55));
        repairs.add(() ->
                TestService.sql("UPDATE run SET params = '{}', analysis_due = false WHERE tester_id = ?", shop.tester));

        TestService.sql("""
                DELETE FROM result WHERE run_id IN (SELECT id FROM run WHERE tester_id = '%1$s');
                UPDATE run SET analysis_due = true, %2$s WHERE tester_id = '%1$s';
                UPDATE run SET analysis_due = true WHERE id = %3$d""".formatted(shop.tester, flaw, next));

        awaitThat("NOT analysis_due FROM run WHERE id = ?", next);
    }

    @Test
    void aDamagedTestStopsNeitherALateChargeNorTheOtherTestsAndIsTriedAgain() {
        String tag = yard.add("a");
        Sender tester = Sender.measuring();
        long whole = tester.lowTest(tag, daysAgo(1.5));
        long damaged = tester.lowTest(tag, daysAgo(1));
        Runnable mend = damageSamples(damaged);

        long charge = tester.charge(tag, daysAgo(2));

        assertThat(run(charge).path("state").asString()).isEqualTo("complete");
        assertThat(tester.shop.reasonsSetAside()).isEmpty();
        assertThat(verdict(whole)).isEqualTo("BAD_CELL");
        assertThat(yard.standing(tag).path("cause").asString()).isEqualTo("NOT_ASSESSED");

        Stored.awaitSecondLook();
        mend.run();
        TestService.sql("UPDATE run SET failed_at = failed_at - interval '2 hours' WHERE id = ?", damaged);
        awaitThat("failed_at IS NULL FROM run WHERE id = ?", damaged);
        assertThat(yard.standing(tag).path("runId").asLong()).isEqualTo(damaged);
        assertThat(yard.standing(tag).path("cause").asString()).isEqualTo("BAD_CELL");
    }

    @Test
    void aCapacityTestsSamplesAreReadAgainOnlyIfTheTestBeforeItHasChanged() {
        String tag = yard.add("a");
        long first = Stored.importLog(tag, Logs.discharge("2024-01-01T08:00", 3, 63));
        long second = Stored.importLog(tag, Logs.discharge("2024-03-01T08:00", 3, 62));
        long third = Stored.importLog(tag, Logs.discharge("2024-09-01T08:00", 3, 61));
        damageSamples(third);

        Stored.markVoid(first);
        Stored.markVoid(third);
        Stored.restore(third);
        Stored.awaitSecondLook();
        assertThat(Stored.holds("failed_at IS NULL FROM run WHERE id = ?", third))
                .isTrue();

        Stored.markVoid(second);
        assertThat(Stored.holds("failed_at IS NULL FROM run WHERE id = ?", third))
                .isFalse();
    }

    @Test
    void aDamagedRunDoesNotStopItsBatteryFromBeingRegistered() {
        long whole = yard.test(yard.tag("a"), 1, Yard.NEW);
        damageSamples(yard.test(yard.tag("a"), 2, Yard.NEW));

        yard.add("a");

        assertThat(verdict(whole)).isEqualTo("GOOD");
    }

    /** The first fails in the database, and the second in the service. */
    @ParameterizedTest
    @ValueSource(
            strings = {"thresholds = jsonb_set(thresholds, '{k}', '0')", "cca_low = NULL, cca_high = 1, verdict = 'ODD'"
            })
    void aBatteryThatCannotBeAssessedSaysSoAndTheFleetGoesOn(String damage) {
        String broken = yard.add("broken");
        long test = yard.test(broken, 2, Yard.WORN);
        assertThat(Stored.alerts(broken)).containsExactly("REPLACE");
        Runnable mend = () -> TestService.sql("""
                UPDATE result SET verdict = 'REPLACE', cca_low = cca_estimate, cca_high = cca_estimate,
                    thresholds = jsonb_set(thresholds, '{k}', '0.7') WHERE run_id = ?""", test);
        repairs.add(mend);
        String worn = yard.add("worn");
        yard.test(worn, 1, Yard.WORN);
        yard.add("new");

        Stored.awaitSecondLook();

        // Both wait for the same renewal.
        TestService.sql("UPDATE result SET %s WHERE run_id = %d; UPDATE battery SET asset = 'Van' WHERE tag = '%s'"
                .formatted(damage, test, worn));

        assertThat(yard.values("/work", "cause")).containsExactly("TOO_WEAK", "NOT_ASSESSED", "UNTESTED");
        assertThat(yard.standing(worn).path("asset").asString()).isEqualTo("Van");
        assertThat(yard.standing(broken).path("health").asString()).isEqualTo("UNKNOWN");
        assertThat(Stored.alerts(worn)).containsExactly("REPLACE");
        assertThat(Stored.alerts(broken)).containsExactlyInAnyOrder("REPLACE", "NOT_ASSESSED");
        Session viewer = Person.of(API, "viewer").session();
        assertThat(viewer.get("/?site=" + shop.site).body()).contains("Not assessed");
        assertThat(Stream.of("/batteries", "/health", "/alerts", "/banks", "/reports/fleet.pdf?site=" + shop.site)
                        .map(path -> viewer.get(path).statusCode()))
                .containsOnly(200);

        mend.run();
        assertThat(yard.task(broken)).isEqualTo("REPLACE");
        assertThat(Stored.alerts(broken)).containsExactly("REPLACE");
    }

    @Test
    void aCellThatCannotBeAssessedTakesOnlyItsOwnBankAlong() {
        String cell = yard.add("cell");
        API.post("/banks", Map.of("name", yard.tag("bank"), "tags", List.of(cell, yard.add("mate"))))
                .json();
        long test = yard.test(cell, 1, Yard.NEW);
        yard.test(yard.add("worn"), 1, Yard.WORN);
        Stored.awaitSecondLook();
        String setK = "UPDATE result SET thresholds = jsonb_set(thresholds, '{k}', ?::jsonb) WHERE run_id = ?";
        repairs.add(() -> TestService.sql(setK, "0.7", test));

        TestService.sql(setK, "0", test);

        assertThat(yard.values("/fleet", "cause")).containsExactly("NOT_ASSESSED", "NOT_ASSESSED", "TOO_WEAK");
        assertThat(API.get("/exports/banks.csv?site=" + shop.site).text()).contains(yard.tag("bank"));
    }

    @Test
    void thePagesSayThatABatteryWasNotAssessed() throws IOException {
        String tag = yard.add("a");
        yard.test(yard.add("worn"), 1, Yard.WORN);
        Sender tester = Sender.measuring();
        damageSamples(tester.lowTest(tag, daysAgo(1)));
        tester.charge(tag, daysAgo(2));
        assertThat(Stored.alerts(tag)).containsExactly("NOT_ASSESSED");

        try (Browser browser = TestService.openBrowser()) {
            for (int widthPx : Browser.walkedWidthsPx()) {
                browser.resize(widthPx, 900);
                browser.open("/?site=" + shop.site);
                browser.awaitText("#list", "Not assessed");
                browser.assertSound("not-assessed-work");
                browser.open("/batteries/" + tag);
                browser.awaitText("#not-assessed", "do not rely on its earlier results");
                browser.assertSound("not-assessed-battery");
            }
        }
    }

    @Test
    void anAlertThatCannotBeRaisedLeavesTheOtherKinds() {
        String bad = yard.add("bad");
        String worn = yard.add("worn");
        refuseRows("alert", "kind = 'BAD_CELL' AND cleared_at IS NULL");
        Sender tester = Sender.measuring();
        tester.charge(bad, daysAgo(2));
        tester.lowTest(bad, daysAgo(1));
        yard.test(worn, 1, Yard.WORN);

        assertThat(Stored.alerts(worn)).containsExactly("REPLACE");
    }
}
