package org.cellbench.service.eventlog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.eventlog.SiteEvents.ids;
import static org.cellbench.service.testing.TestService.API;
import static org.cellbench.service.testing.TestService.CONTEXT;

import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.HeldLocks;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.JsonNode;

/** A reader gets each event of its sites once and in order, or is told that it has missed some. */
class EventReadingTest {
    private final TestFleet fleet = new TestFleet();
    private final Workshop shop = fleet.shop;
    private final SiteEvents eventLog = new SiteEvents(shop.site);

    @Test
    void aChangeThatCommitsLateIsNotPassedOverAndHoldsUpNoOther() throws SQLException {
        long early = fleet.typeCca(fleet.add("early"), 1, 520);
        String late = fleet.add("late");
        long seen;
        try (HeldLocks open =
                new HeldLocks("UPDATE run SET voided = true WHERE id = " + early + "; SET CONSTRAINTS ALL IMMEDIATE")) {
            fleet.typeCca(late, 1, 520);
            assertThat(eventLog.told("run", "/battery")).containsExactly("run.graded early", "run.graded late");
            seen = Collections.max(ids(eventLog.of("")));
            open.commit();
        }

        assertThat(API.items(eventLog.route() + "&after=" + seen))
                .filteredOn(event -> !event.path("run").isNull())
                .extracting(event -> event.path("type").asString())
                .containsExactly("run.voided");
    }

    @Test
    void aChangeThatIsRolledBackIsNeverTold() throws SQLException {
        long run = fleet.typeCca(fleet.add("a"), 1, 520);

        new HeldLocks("UPDATE run SET voided = true WHERE id = " + run + "; SET CONSTRAINTS ALL IMMEDIATE").close();

        assertThat(eventLog.told("run")).containsExactly("run.graded");
    }

    @Test
    void aReaderWhoFollowsSeveralWritersAndNumberersGetsEachResultOnce() {
        List<CompletableFuture<List<Long>>> writers = Stream.of("a", "b", "c")
                .map(fleet::add)
                .map(tag -> HeldLocks.meanwhile(() -> IntStream.range(0, 10)
                        .mapToObj(i -> {
                            long run = fleet.typeCca(tag, 20 - i, 520);
                            CONTEXT.getBean(EventNumbering.class).numberAll();
                            return run;
                        })
                        .toList()))
                .toList();
        List<JsonNode> read = new ArrayList<>();
        boolean last = false;
        while (!last) {
            last = writers.stream().allMatch(CompletableFuture::isDone);
            read.addAll(API.items(eventLog.route() + "&limit=1000&after="
                    + (read.isEmpty() ? "" : read.get(read.size() - 1).path("id"))));
        }

        assertThat(ids(read)).isSorted().doesNotHaveDuplicates();
        assertThat(read)
                .filteredOn(event -> !event.path("run").isNull())
                .extracting(event -> event.at("/run/id").asLong())
                .containsExactlyInAnyOrderElementsOf(writers.stream()
                        .flatMap(writer -> writer.join().stream())
                        .toList());
    }

    @Test
    void aCallerPagesThroughItsOwnSitesOnlyAndAMovedBatteryIsToldAtItsNewSite() {
        TestFleet second = new TestFleet();
        TestFleet foreign = new TestFleet();
        List<String> expected = new ArrayList<>();
        for (TestFleet each : List.of(fleet, foreign, second, fleet, second)) {
            String tag = each.add("n" + expected.size());
            API.get(eventLog.route()).ok();
            expected.add(tag);
        }
        String moved = expected.remove(1);
        API.put("/batteries/" + moved, "{'site':'" + shop.site + "','chemistry':'flooded','cells':6,'ratedAh':60}")
                .ok();
        expected.add(moved);
        Api viewer = TestUser.of(API, "viewer", shop.site, second.shop.site).api();

        for (String parameter : List.of("after", "cursor")) {
            List<String> walked = new ArrayList<>();
            for (String next = ""; next != null; ) {
                JsonNode page =
                        viewer.get("/events?limit=2&" + parameter + "=" + next).json();
                page.path("items")
                        .forEach(event -> walked.add(event.path("battery").asString()));
                next = page.path("next").stringValue(null);
            }
            assertThat(walked).isEqualTo(expected);
        }
        viewer.get("/events?site=" + foreign.shop.site).problem(400);
    }

    @Test
    void aPlaceThatNoEventHadIsRefused() {
        for (String after : List.of("abc", "-1", "1.5", "999999999999999999", "99999999999999999999")) {
            assertThat(API.get("/events?after=" + after).problem(400)).isEqualTo("after must be the id of an event.");
        }
        assertThat(API.get("/events?limit=1001").problem(400)).contains("limit");
    }

    @Test
    void idsGoOnAboveThoseThatARestoreHasLost() {
        fleet.add("lost");
        long seen = ids(eventLog.of("")).get(0);
        TestService.sql("DELETE FROM event_log WHERE id >= ?", seen);

        String tag = fleet.add("new");

        assertThat(API.items(eventLog.route() + "&after=" + seen))
                .extracting(event -> event.path("battery").asString())
                .containsExactly(tag);
    }

    @Test
    void aReaderWhoHasMissedARemovedEventIsToldSoAndOneWhoHasNotReadsOn() {
        Api viewer = TestUser.of(API, "viewer", shop.site).api();
        fleet.add("a");
        fleet.add("b");
        List<Long> old = ids(eventLog.of(""));
        new TestFleet().add("elsewhere");
        API.get(eventLog.route()).ok();
        TestService.sql("UPDATE event_log SET at = at - interval '31 days'");
        String kept = fleet.add("c");

        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(eventLog.told("", "/battery")).containsExactly("task.changed c"));

        assertThat(viewer.get("/events?after=" + old.get(0)).problem(410))
                .contains("after " + old.get(0), "30 days", "5000000 events");
        assertThat(viewer.items("/events?after=" + old.get(1)))
                .extracting(event -> event.path("battery").asString())
                .containsExactly(kept);
        API.get("/events?after=" + old.get(1)).problem(410);
    }

    @Test
    void theLogKeepsNoMoreThanItsCapAndSaysHowManyItHas() {
        TestService.sql("""
                INSERT INTO event_waiting (type, site_id, simulated, battery, task, cause)
                SELECT 'TASK_CHANGED', id, false, n, 'NONE', 'SOUND' FROM site, generate_series(1, 12000) n WHERE code = ? ORDER BY n""", shop.site);
        CONTEXT.getBean(EventNumbering.class).numberAll();

        new EventRetention(
                        CONTEXT.getBean(JdbcClient.class),
                        CONTEXT.getBean(TransactionTemplate.class),
                        new EventProperties(30, 1_000),
                        Clock.systemUTC())
                .removeSurplus();

        // Other tests' sites may add a few events meanwhile.
        assertThat(eventLog.told("", "/battery")).hasSizeBetween(900, 1_000).endsWith("task.changed 12000");
        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(Metrics.at(API.url() + "/actuator/prometheus", API.token())
                                .value("cellbench_events_kept"))
                        .isBetween(1_000.0, 1_500.0));
        assertThatThrownBy(() -> new EventProperties(0, 1_000)).hasMessageContaining("CELLBENCH_EVENTS_KEPT_DAYS");
        assertThatThrownBy(() -> new EventProperties(1, 999)).hasMessageContaining("CELLBENCH_EVENTS_MAX_KEPT");
    }
}
