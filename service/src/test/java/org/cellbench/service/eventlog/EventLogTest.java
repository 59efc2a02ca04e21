package org.cellbench.service.eventlog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.eventlog.SiteEvents.ids;
import static org.cellbench.service.testing.TestService.API;
import static org.cellbench.service.testing.TestService.CONTEXT;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.service.alerts.AlertDetector;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Sender;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What another system reads from the log, for each way in which a result, a task or an alert comes about. */
class EventLogTest {
    private final TestFleet fleet = new TestFleet();
    private final Workshop shop = fleet.shop;
    private final SiteEvents eventLog = new SiteEvents(shop.site);

    @Test
    void aFailedTestIsToldWithItsFiguresThenItsTaskThenItsAlert() {
        String tag = fleet.add("a", Map.of("asset", "Truck <7>"));
        assertThat(eventLog.told("", "/task/previous", "/task/current")).containsExactly("task.changed - NEVER_TESTED");
        JsonNode run = StoredRuns.run(fleet.test(tag, 0, TestFleet.WORN));
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");

        List<JsonNode> events = eventLog.of("").stream()
                .filter(event -> !event.path("battery").isNull())
                .toList();

        assertThat(events)
                .extracting(event -> event.path("type").asString())
                .containsExactly("task.changed", "run.graded", "task.changed", "alert.raised");
        assertThat(ids(events)).isSorted().doesNotHaveDuplicates();
        assertThat(events).allSatisfy(event -> {
            assertThat(event.path("battery").asString()).isEqualTo(tag);
            assertThat(event.path("site").asString()).isEqualTo(shop.site);
            assertThat(event.path("asset").asString()).isEqualTo("Truck <7>");
            assertThat(event.path("simulated").asBoolean()).isFalse();
            assertThat(Instant.parse(event.path("at").asString())).isBetween(TestFleet.daysAgo(1), Instant.now());
        });
        JsonNode graded = events.get(1).path("run");
        for (String field : List.of("id", "procedure", "startedAt", "voided")) {
            assertThat(graded.path(field)).as(field).isEqualTo(run.path(field));
        }
        for (String field : List.of("verdict", "followedVerdict", "ccaEstimate", "ccaLow", "ccaHigh", "restVolts")) {
            assertThat(graded.path(field)).as(field).isEqualTo(run.at("/result/" + field));
        }
        assertThat(events.get(2).at("/task/current").asString()).isEqualTo("REPLACE");
        assertThat(events.get(2).at("/task/dueAt"))
                .isEqualTo(fleet.standing(tag).path("dueAt"));
        assertThat(events.get(3).at("/alert/id"))
                .isEqualTo(fleet.list("/alerts?kind=replace").get(0).path("id"));

        API.put("/batteries/" + tag + "/retirement", "{}").ok();
        assertThat(StoredRuns.alerts(tag)).isEmpty();
        assertThat(eventLog.told("task", "/task/current")).endsWith("task.changed RETIRED");
        assertThat(eventLog.told("alert", "/alert/kind"))
                .containsOnlyOnce("alert.raised REPLACE", "alert.cleared REPLACE");
    }

    @Test
    void typedImportedAndSimulatedResultsAreEachToldOnce() {
        String tag = fleet.add("a");
        fleet.type(tag, 0, "conductance_test", "'restVolts':12.7,'cca':510,'instrumentVerdict':'replace'");
        fleet.typeRest(tag, 0, 12.7);
        String log = TestLogs.discharge("2024-03-01T08:00", 3, 30);
        for (int twice = 0; twice < 2; twice++) {
            API.upload(
                            "/imports/results?site=" + shop.site,
                            ("Tag,Date,Volts,Measured CCA\n" + tag + ",2024-02-01,12.7,505\n").getBytes(UTF_8))
                    .ok();
            StoredRuns.importLog(tag, log);
        }
        fleet.simulate(sketch -> sketch.loadTest(TestFleet.battery(1, TestFleet.NEW), tag, Instant.now()));
        StoredRuns.awaitListeners();

        assertThat(eventLog.told("run", "/run/procedure", "/run/verdict", "/run/followedVerdict", "/simulated"))
                .containsExactly(
                        "run.graded conductance_test GOOD REPLACE false",
                        "run.graded conductance_test GOOD GOOD false",
                        "run.graded capacity_test WATCH WATCH false",
                        "run.graded load_test GOOD GOOD true");
        JsonNode capacity = eventLog.of("run").get(2).path("run");
        assertThat(capacity.path("capacityShare"))
                .isEqualTo(StoredRuns.run(capacity.path("id").asLong()).at("/capacity/share"));
    }

    @Test
    void aRunOfAnUnknownTagIsToldWhenItsBatteryIsRegistered() {
        shop.send(shop.loadTest(Condition.HEALTHY, 1));
        assertThat(eventLog.told("run")).isEmpty();

        API.register(shop.tag, shop.site);
        API.awaitVerdict(shop.tag, "GOOD");

        assertThat(eventLog.told("run", "/battery")).containsExactly("run.graded battery");
    }

    @Test
    void eachCorrectionIsOneEventAndEarlierEventsStayAsTheyWere() {
        long run = fleet.test(fleet.add("a"), 1, TestFleet.NEW);
        String strong = fleet.add("b", Map.of("ratedCca", 1_100));
        JsonNode first = eventLog.of("run").get(0);

        API.put("/runs/" + run + "/paperwork", "{'workOrder':'W-1'}").ok();
        StoredRuns.markVoid(run);
        StoredRuns.markVoid(run);
        StoredRuns.restore(run);
        API.post("/runs/" + run + "/move", Map.of("battery", strong)).ok();
        StoredRuns.awaitListeners();

        assertThat(StoredRuns.verdict(run)).isNotEqualTo("GOOD");
        assertThat(eventLog.told("run", "/battery", "/run/verdict", "/run/voided", "/run/workOrder"))
                .containsExactly(
                        "run.graded a GOOD false -",
                        "run.corrected a GOOD false W-1",
                        "run.voided a GOOD true W-1",
                        "run.restored a GOOD false W-1",
                        "run.withdrawn a - false W-1",
                        "run.regraded b " + StoredRuns.verdict(run) + " false W-1");
        assertThat(eventLog.of("run").get(0)).isEqualTo(first);
    }

    @Test
    void aRegradingIsToldOnlyIfItChangesTheResult() {
        String tag = fleet.add("a");
        Sender tester = Sender.measuring();
        long run = tester.lowTest(tag, Sender.daysAgo(1));
        TestService.sql("UPDATE run SET pending_state = state WHERE id = ?", run);
        StoredRuns.awaitThat("pending_state IS NULL FROM run WHERE id = ?", run);
        TestService.sql("UPDATE result SET judged_at = now() WHERE run_id = ?", run);
        tester.calibration(Sender.daysAgo(3));
        tester.charge(tag, Sender.daysAgo(2));
        StoredRuns.awaitListeners();

        assertThat(eventLog.told("run", "/run/verdict"))
                .containsExactly("run.graded CHARGE_AND_RETEST", "run.regraded BAD_CELL");
    }

    @Test
    void aResumedRunLosesItsResultAndItsNextOneIsNotToldAsItsFirst() {
        API.register(shop.tag, shop.site);
        List<String> messages = shop.loadTest(Condition.HEALTHY, 1);
        shop.send(messages.subList(0, 10));
        TestService.sql("UPDATE run SET heard_at = heard_at - interval '3 minutes' WHERE tester_id = ?", shop.tester);
        API.awaitVerdict(shop.tag, "INVALID");

        shop.send(messages.get(10));
        assertThat(eventLog.told("run")).endsWith("run.withdrawn");
        shop.send(messages);

        assertThat(eventLog.told("run", "/run/verdict"))
                .containsExactly("run.graded INVALID", "run.withdrawn -", "run.regraded GOOD");
    }

    @Test
    void aRemovedImportIsWithdrawn() {
        long run = StoredRuns.importLog(fleet.add("a"), TestLogs.discharge("2024-03-01T08:00", 3, 30));

        API.send("DELETE", "/runs/" + run, "").ok();

        assertThat(eventLog.told("run", "/battery", "/run/id"))
                .containsExactly("run.graded a " + run, "run.withdrawn a " + run);
    }

    @Test
    void aTaskIsToldWhenItChangesAndItsDateOnlyWhileThereIsWorkToDo() {
        String tag = fleet.add("a");
        for (int daysAgo : List.of(900, 800, 2, 1)) {
            eventLog.of("task");
            fleet.typeCca(tag, daysAgo, 520);
        }
        eventLog.of("task");
        TestService.sql("INSERT INTO standing_due (battery_id) SELECT id FROM battery WHERE tag = ?", tag);

        assertThat(eventLog.told("task", "/task/previous", "/task/current"))
                .containsExactly(
                        "task.changed - NEVER_TESTED",
                        "task.changed NEVER_TESTED OVERDUE",
                        "task.updated OVERDUE OVERDUE",
                        "task.changed OVERDUE NONE");
    }

    @Test
    void timeAloneBringsARetestAndThenMakesItOverdue() {
        String tag = fleet.add("a");
        fleet.typeCca(tag, 1, 520);
        StoredRuns.awaitListeners();
        assertThat(fleet.task(tag)).isEqualTo("NONE");

        String dueAt = fleet.standing(tag).path("dueAt").asString();

        for (String step : List.of("6 RETEST", "-1 OVERDUE")) {
            // Moving the date in both tables is what the passing of time would do.
            TestService.sql("""
                    WITH moved AS (UPDATE standing SET due_at = now() + ?::integer * interval '1 day' WHERE tag_key = ? RETURNING *)
                    UPDATE told_task t SET due_at = moved.due_at FROM moved WHERE t.battery_id = moved.battery_id""", step.substring(0, step.indexOf(' ')), tag);
            String task = step.substring(step.indexOf(' ') + 1);
            await().atMost(Api.TIMEOUT)
                    .untilAsserted(() ->
                            assertThat(eventLog.told("task", "/task/current")).endsWith("task.changed " + task));
            assertThat(fleet.task(tag)).isEqualTo(task);
        }
        CONTEXT.getBean(TaskEvents.class).sweep();

        assertThat(eventLog.told("task", "/task/current"))
                .containsOnlyOnce("task.changed RETEST", "task.changed OVERDUE");
        // The fleet's tallies, which other tests check, still have the first date.
        TestService.sql("UPDATE standing SET due_at = ?::timestamptz WHERE tag_key = ?", dueAt, tag);
    }

    @Test
    void anAlertThatComesBackIsReopenedAndNotRaisedAgain() {
        AlertDetector detector = CONTEXT.getBean(AlertDetector.class);
        for (boolean blocked : List.of(true, true, false, true)) {
            TestService.sql("UPDATE edge SET spool_blocked = ? WHERE id = ?", blocked, shop.edgeId);
            detector.detect();
        }

        assertThat(eventLog.told("alert", "/alert/kind", "/alert/edge", "/battery"))
                .containsExactly(Stream.of("raised", "cleared", "reopened")
                        .map(what -> "alert." + what + " EDGE_FULL " + shop.site + " -")
                        .toArray(String[]::new));
    }

    @Test
    void anOpenAlertThatGoesWithItsSubjectIsToldAsCleared() {
        TestService.sql("UPDATE edge SET spool_blocked = true WHERE id = ?", shop.edgeId);
        CONTEXT.getBean(AlertDetector.class).detect();

        TestService.sql(
                "WITH freed AS (UPDATE edge SET spool_blocked = false WHERE id = ? RETURNING id) DELETE FROM alert WHERE edge_id IN (TABLE freed)",
                shop.edgeId);

        assertThat(eventLog.told("alert", "/alert/kind"))
                .startsWith("alert.raised EDGE_FULL", "alert.cleared EDGE_FULL");
    }

    private static JsonNode discharge(String bank, int daysAgo, int minutes) {
        return API.post(
                        bank + "/discharges",
                        "{'date':'%s','amps':25,'tempC':25,'readings':[{'minutes':0,'volts':4.1},{'minutes':%d,'volts':3.8},{'minutes':%d,'volts':3.5}]}"
                                .formatted(LocalDate.now(ZoneOffset.UTC).minusDays(daysAgo), minutes / 2, minutes))
                .json();
    }

    @Test
    void aBanksDischargeIsToldWithTheVerdictThatItsEarlierTestGivesIt() {
        Map<String, Object> cell = Map.of(
                "site",
                shop.site,
                "chemistry",
                "flooded",
                "cells",
                1,
                "ratedAh",
                200,
                "ratedHours",
                8,
                "endVoltsPerCell",
                1.75);
        String bank = "/banks/"
                + API.post("/banks", Map.of("name", fleet.tag("ups"), "count", 2, "each", cell))
                        .json()
                        .path("id");
        JsonNode earlier = discharge(bank, 400, 540);
        JsonNode later = discharge(bank, 2, 460);
        assertThat(eventLog.of("discharge").get(1).at("/discharge/share")).isEqualTo(later.path("share"));
        CONTEXT.getBean(AlertDetector.class).detect();

        API.put(bank + "/discharges/" + earlier.path("id") + "/void", "{'reason':'Wrong bank'}")
                .ok();

        assertThat(eventLog.told("discharge", "/bank", "/battery", "/discharge/id", "/discharge/verdict"))
                .containsExactly(
                        "discharge.graded ups - " + earlier.path("id") + " GOOD",
                        "discharge.graded ups - " + later.path("id") + " WATCH",
                        "discharge.voided ups - " + earlier.path("id") + " GOOD",
                        "discharge.regraded ups - " + later.path("id") + " GOOD");
        assertThat(eventLog.told("alert", "/alert/kind", "/bank")).contains("alert.raised BANK ups");
    }
}
