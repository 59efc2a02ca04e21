package org.cellbench.service.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.SimulatedImage;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The test stands in for an edge agent and its testers. */
class RolloutTest {
    private static final String BOARD = "virtual-reference";

    private final Workshop shop = new Workshop();
    private final byte[] file = SimulatedImage.of(Board.REFERENCE, "<b>" + shop.site, SimulatedImage.Flaw.NONE);
    private final JsonNode image = API.upload("/imports/firmware", file).json();
    private final Map<String, String> firmwares = new LinkedHashMap<>();
    private long rollout;
    private long offer;

    private String addTester(String board, boolean updatable) {
        String id = shop.site + "-" + firmwares.size();
        API.post("/testers", Map.of("id", id, "site", shop.site)).json();
        firmwares.put(id, "'board':'" + board + "','version':'1','build':'old','quiet':true,'updatable':" + updatable);
        beat();
        return id;
    }

    private List<String> startWith(int testers) {
        List<String> ids = new ArrayList<>();
        while (ids.size() < testers) {
            ids.add(addTester(BOARD, true));
        }
        rollout = start("site", shop.site).json().path("id").asLong();
        offer = due().get(0).path("id").asLong();
        return ids;
    }

    private Api.Reply start(String kind, Object target) {
        return API.post("/rollouts", Map.of("image", image.path("id").asLong(), kind, target));
    }

    private void report(String tester, String build, String state, String more) {
        firmwares.put(
                tester,
                "'board':'%s','version':'1','build':'%s','quiet':true,'updatable':true,'update':{'id':%d,'state':'%s','received':%d%s}"
                        .formatted(
                                BOARD,
                                build,
                                offer,
                                state,
                                state.equals("receiving") ? file.length / 4 : file.length,
                                more));
    }

    private void report(String tester, String state) {
        report(
                tester,
                List.of("trial", "done").contains(state) ? image.path("build").asString() : "old",
                state,
                "");
    }

    private void beat() {
        List<Uplink.HeldStatus> statuses = firmwares.entrySet().stream()
                .map(each -> new Uplink.HeldStatus(
                        each.getKey(),
                        0,
                        (each.getValue().isEmpty() ? "{'online':false}" : "{'firmware':{" + each.getValue() + "}}")
                                .replace('\'', '"')))
                .toList();
        shop.edge
                .post("/edge/heartbeat", new Uplink.Heartbeat(statuses, 0, 0, false))
                .ok();
        // A sweep that read the earlier statuses must not see the time that the test moves next.
        awaitRunningSweep();
    }

    /** A sweep holds the rollout's lock from before it reads the statuses until it ends. */
    private void awaitRunningSweep() {
        TestService.sql("UPDATE rollout SET stopped = stopped WHERE id = ?", rollout);
    }

    private List<String> statesAfterSweep() {
        beat();
        TestService.CONTEXT.getBean(RolloutSweep.class).advanceAll();
        awaitRunningSweep();
        return json().path("testers")
                .valueStream()
                .map(each -> each.path("state").asString())
                .toList();
    }

    private JsonNode json() {
        return API.get("/rollouts/" + rollout).json();
    }

    private List<JsonNode> due() {
        return shop.edge
                .get("/edge/updates")
                .json()
                .path("updates")
                .valueStream()
                .toList();
    }

    private void age(int minutes) {
        TestService.sql(
                "UPDATE tester_update SET changed_at = changed_at - ? * interval '1 minute' WHERE rollout_id = ?",
                minutes,
                rollout);
    }

    @Test
    void oneTesterRestartsFirstAndThenNoMoreAtOnceThanHaveSucceeded() {
        List<String> ids = startWith(5);
        ids.forEach(id -> report(id, "received"));
        assertThat(statesAfterSweep()).containsExactly("installing", "waiting", "waiting", "waiting", "waiting");
        assertThat(due())
                .filteredOn(each -> each.path("mayInstall").asBoolean())
                .hasSize(1);

        report(ids.get(0), "trial");
        assertThat(statesAfterSweep()).containsExactly("installing", "waiting", "waiting", "waiting", "waiting");
        report(ids.get(0), "done");
        assertThat(statesAfterSweep()).containsExactly("done", "installing", "waiting", "waiting", "waiting");
        report(ids.get(1), "done");
        assertThat(statesAfterSweep()).containsExactly("done", "done", "installing", "installing", "waiting");

        ids.forEach(id -> report(id, "done"));
        assertThat(statesAfterSweep()).containsOnly("done");
        assertThat(json().path("state").asString()).isEqualTo("done");
        assertThat(start("site", shop.site).problem(409)).contains("No tester there needs");
        assertThat(start("tester", ids.get(0)).problem(409)).contains("already runs");
    }

    @Test
    void theFirstFailureHaltsItAndBothPagesSayWhy() {
        List<String> ids = startWith(3);
        ids.forEach(id -> report(id, "received"));
        statesAfterSweep();
        report(ids.get(0), "old", "failed", ",'reason':'went_back'");

        assertThat(statesAfterSweep()).containsExactly("failed", "called_off", "called_off");
        assertThat(json().path("state").asString()).isEqualTo("halted");
        assertThat(due()).isEmpty();
        TestUser administrator = TestUser.of(API, "administrator");
        assertThat(administrator.session().page("/setup/firmware"))
                .contains("Halted", "Went back to its old image", "&lt;b&gt;" + shop.site)
                .doesNotContain("<b>");
        assertThat(administrator.session().page("/setup?site=" + shop.site)).contains("Went back to its old image");

        rollout = start("site", shop.site).json().path("id").asLong();
        assertThat(statesAfterSweep())
                .as("the old failure is not this rollout's")
                .containsOnly("waiting");
    }

    @Test
    void aTesterThatNeverComesBackHaltsItAndOneThatWasPutToWorkGivesUpItsTurn() {
        List<String> ids = startWith(2);
        ids.forEach(id -> report(id, "received"));
        statesAfterSweep();
        firmwares.compute(ids.get(0), (id, json) -> json.replace("'quiet':true", "'quiet':false"));
        beat();
        age(2);
        assertThat(statesAfterSweep()).containsExactly("waiting", "installing");

        firmwares.put(ids.get(1), "");
        beat();
        age(9);
        assertThat(statesAfterSweep()).containsExactly("waiting", "installing");
        age(2);
        assertThat(statesAfterSweep()).containsExactly("called_off", "failed");
        assertThat(json().at("/testers/1/reason").asString()).isEqualTo("silent");
    }

    @Test
    void itIsOnlyForTestersOfItsBoardThatCanCheckIt() {
        assertThat(start("tester", addTester("virtual-classic", true)).problem(409))
                .contains("of another kind");
        assertThat(start("tester", addTester(BOARD, false)).problem(409)).contains("by USB");
        assertThat(start("tester", shop.tester).problem(409)).contains("by USB");
        assertThat(start("all", false).problem(400)).contains("one of");

        String id = startWith(1).get(0);
        report(id, "receiving");
        assertThat(statesAfterSweep()).containsExactly("waiting");
        assertThat(json().at("/testers/0/text").asString()).matches("Downloading, 25.%");
        assertThat(API.get("/testers/" + id).json().at("/firmware/version").asString())
                .isEqualTo("1");
    }

    @Test
    void anEdgeAgentGetsTheImageOnlyWhileItIsDueAtItsSite() {
        startWith(1);
        String route = "/edge/images/" + image.path("sha256").asString();
        assertThat(shop.edge.download(route, "en")).isEqualTo(file);
        assertThat(new Workshop().edge.get(route).status()).isEqualTo(404);
        assertThat(API.send("DELETE", "/firmware/" + image.path("id"), "").problem(409))
                .contains("Cancel it first");

        assertThat(API.post("/rollouts/" + rollout + "/cancel", "")
                        .json()
                        .path("state")
                        .asString())
                .isEqualTo("cancelled");
        assertThat(shop.edge.get(route).status()).isEqualTo(404);
        API.send("DELETE", "/firmware/" + image.path("id"), "").ok();
        API.get("/rollouts/" + rollout).problem(404);
    }

    private static String refusalOf(byte[] upload) {
        return API.upload("/imports/firmware", upload).problem(400);
    }

    @Test
    void anUploadThatNoTesterWouldTakeIsRefusedWithItsCause() {
        assertThat(image.path("sha256").asString()).isEqualTo(HexFormat.of().formatHex(Secret.sha256(file)));
        assertThat(API.upload("/imports/firmware", file).json().path("id")).isEqualTo(image.path("id"));

        assertThat(refusalOf(new byte[0])).contains("not a firmware image");
        assertThat(refusalOf(Arrays.copyOfRange(file, 1, 9000))).contains("not a firmware image");
        assertThat(refusalOf(Arrays.copyOf(file, 9000))).contains("cut short");
        assertThat(refusalOf(Arrays.copyOf(file, file.length - 1))).contains("cut short");
        assertThat(refusalOf(Arrays.copyOf(file, file.length - 68))).contains("not signed");
        assertThat(refusalOf(Arrays.copyOf(file, 4 << 20))).contains("has room for");
        file[9000] ^= 1;
        assertThat(refusalOf(file)).contains("damaged");
        Arrays.fill(file, 28, 32, (byte) 0xFF);
        assertThat(refusalOf(file)).contains("cut short");
        file[288] = 'x';
        assertThat(refusalOf(file)).contains("does not name a Cellbench board");
    }
}
