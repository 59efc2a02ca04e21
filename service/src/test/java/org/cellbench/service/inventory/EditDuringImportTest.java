package org.cellbench.service.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.HeldLocks.meanwhile;
import static org.cellbench.service.testing.PausedImport.inventory;
import static org.cellbench.service.testing.TestService.API;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.HeldLocks;
import org.cellbench.service.testing.PausedImport;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class EditDuringImportTest {
    private final Workshop shop = new Workshop();

    private Api.Reply edit(String tag, String fields) {
        return API.put("/batteries/" + tag, "{'site':'" + shop.site + "','chemistry':'agm','cells':6," + fields + "}");
    }

    private JsonNode stored(String tag) {
        return API.get("/batteries/" + tag).json();
    }

    @Test
    void editsOfWhatAnImportHoldsAreRefusedAndNeverAppliedWhileAllElseGoesOn() throws SQLException {
        List<String> tags = IntStream.range(0, 17).mapToObj(i -> shop.tag + i).toList();
        API.upload("/imports/batteries?site=" + shop.site, inventory(tags, 60).getBytes(UTF_8))
                .json();
        API.register(shop.tag, shop.site);

        try (PausedImport paused = new PausedImport(shop, inventory(tags, 70))) {
            var second = meanwhile(() -> API.upload(
                    "/imports/batteries?site=" + shop.site, inventory(tags, 80).getBytes(UTF_8)));
            var edits = tags.stream()
                    .map(tag -> meanwhile(() -> edit(tag, "'ratedAh':99")))
                    .toList();

            assertThat(edits)
                    .extracting(each -> each.join().problem(409))
                    .allMatch(why -> why.startsWith("An inventory import is changing"));
            assertThat(API.put("/batteries/" + tags.get(0) + "/retirement", "{}")
                            .problem(409))
                    .contains("inventory import");
            assertThat(edit(shop.tag, "'ratedAh':99").json().path("ratedAh").asInt())
                    .isEqualTo(99);
            assertThat(API.upload(
                                    "/imports/batteries/preview",
                                    inventory(tags, 80).getBytes(UTF_8))
                            .json()
                            .path("updated")
                            .asInt())
                    .isEqualTo(17);
            assertThat(API.items("/fleet?site=" + shop.site)).hasSize(18);
            assertThat(second.join().problem(429)).contains("still being saved");

            assertThat(paused.finish().path("updated").asInt()).isEqualTo(17);
        }
        assertThat(tags).allMatch(tag -> stored(tag).path("ratedAh").asInt() == 70);
    }

    @Test
    void ingestWaitsForNoBatteryOrRunOfAnImportWhichThenJudgesWhatCameMeanwhile() throws SQLException {
        API.post(
                        "/batteries",
                        Map.of("tag", shop.tag, "site", shop.site, "chemistry", "flooded", "cells", 6, "ratedAh", 300))
                .json();
        String unknown = shop.tag + "-new";
        List<String> first = shop.loadTest(Condition.HEALTHY, 1);
        List<String> open = shop.loadTest(Condition.HEALTHY, 2).stream()
                .map(each -> each.replace(shop.tag, unknown))
                .toList();
        shop.send(open.subList(0, 3));

        try (PausedImport paused =
                new PausedImport(shop, "tag,Ah,CCA\n" + shop.tag + ",60,500\n" + unknown + ",60,500\n")) {
            shop.send(first);
            shop.send(open.subList(3, open.size()));
            assertThat(API.onlyRun(shop.tag).at("/result/verdict").asString()).isEqualTo("NEEDS_RATING");

            paused.finish();
        }
        API.awaitVerdict(shop.tag, "GOOD");
        API.awaitVerdict(unknown, "GOOD");
    }

    @Test
    void aRatingThatWasSavedJustBeforeACrashStillReachesItsRuns() {
        API.post(
                        "/batteries",
                        Map.of("tag", shop.tag, "site", shop.site, "chemistry", "flooded", "cells", 6, "ratedAh", 300))
                .json();
        shop.send(shop.loadTest(Condition.HEALTHY, 1));
        API.awaitVerdict(shop.tag, "NEEDS_RATING");

        TestService.sql("""
                WITH saved AS (UPDATE battery SET rated_ah = 60, rated_cca = 500, cca_standard = 'SAE' WHERE tag = ? RETURNING id)
                INSERT INTO event_publication (id, listener_id, event_type, serialized_event, publication_date, status)
                SELECT gen_random_uuid(), 'results.batteriesImported', 'org.cellbench.service.batteries.BatteriesImported',
                       '{"batteryIds":[' || id || ']}', now(), 'PUBLISHED' FROM saved""", shop.tag);

        API.awaitVerdict(shop.tag, "GOOD");
    }

    @Test
    void anImportKeepsAnEditThatCameWhileItWasReading() throws SQLException {
        API.register(shop.tag, shop.site);
        CompletableFuture<Api.Reply> reply;
        try (HeldLocks edit = new HeldLocks("UPDATE battery SET notes = 'mine' WHERE tag = ? RETURNING id", shop.tag)) {
            reply = meanwhile(() -> API.upload(
                    "/imports/batteries", inventory(List.of(shop.tag), 70).getBytes(UTF_8)));
            edit.awaitWaiter();
            edit.commit();
        }

        assertThat(reply.join().json().path("updated").asInt()).isEqualTo(1);
        assertThat(stored(shop.tag).path("notes").asString()).isEqualTo("mine");
    }

    @Test
    void anEditOfAnOlderVersionIsRefusedAndOneThatNamesNoneIsTaken() {
        String read = API.register(shop.tag, shop.site).path("version").asString();
        assertThat(stored(shop.tag).path("version").asString()).isEqualTo(read);

        String next = edit(shop.tag, "'ratedAh':70,'version':'" + read + "'")
                .json()
                .path("version")
                .asString();

        assertThat(edit(shop.tag, "'ratedAh':80,'version':'" + read + "'").problem(409))
                .contains("has changed since");
        assertThat(stored(shop.tag).path("version").asString()).isEqualTo(next);
        assertThat(edit(shop.tag, "'ratedAh':'sixty'").problem(400)).contains("ratedAh");
        assertThat(API.put("/batteries/" + shop.tag, "{}").problem(400)).contains("chemistry");
        assertThat(edit(shop.tag, "'ratedAh':90").json().path("ratedAh").asInt())
                .isEqualTo(90);
    }
}
