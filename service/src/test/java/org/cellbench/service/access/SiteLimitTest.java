package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.PopulatedSite;
import org.cellbench.service.testing.Route;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** An administrator of one site walks every route, and asks each for what is at another. */
class SiteLimitTest {
    private static final String FOREIGN = "faraway";
    private static PopulatedSite there;
    private static Workshop here;
    private static long ownRunId;
    private static TestUser local;
    private static TestUser ofAllSites;
    /** What stands for a path's variable, by the words that lead up to it. Each other variable names nothing of a site. */
    private static Map<String, Object> foreignIds;

    @BeforeAll
    static void build() {
        there = new PopulatedSite(API, FOREIGN);
        here = new Workshop();
        API.register(here.tag, here.site);
        here.send(here.loadTest(Condition.HEALTHY, 1));
        ownRunId = API.onlyRun(here.tag).path("id").asLong();
        local = TestUser.of(API, "administrator", here.site);
        ofAllSites = TestUser.of(API, "administrator");
        foreignIds = new HashMap<>(Map.of(
                "runs/{id}",
                there.runId,
                "batteries/{tag}",
                there.shop.tag,
                "banks/{id}",
                there.bankId,
                "testers/{id}",
                there.shop.tester,
                "bench/{id}",
                there.shop.tester,
                "edges/{id}",
                there.shop.edgeId,
                "sites/{code}",
                FOREIGN,
                "users/{name}",
                there.user,
                "alerts/{id}",
                there.awaitAlertId(),
                "recipients/{id}",
                there.recipientId));
        foreignIds.putAll(Map.of(
                "mail/{id}",
                there.recipientId,
                "tokens/{id}",
                there.tokenId,
                "vehicles/{id}",
                there.vehicleId,
                "assets/{name}",
                there.vehicle,
                "mappings/{mapping}",
                there.mappingId,
                "webhooks/{id}",
                there.webhookId));
    }

    @AfterAll
    static void stopMail() {
        API.send("DELETE", "/recipients/" + there.recipientId, "");
    }

    private static String path(Route route) {
        String path = route.pattern();
        for (Map.Entry<String, Object> id : foreignIds.entrySet()) {
            path = path.replace(id.getKey(), id.getKey().replaceFirst("\\{.*", String.valueOf(id.getValue())));
        }
        path = path.replace("{commandId}", there.commandId)
                .replace("{position}", "1")
                .replace("{discharge}", String.valueOf(there.dischargeId))
                .replace("{rollout}", "0")
                .replace("{image}", "0")
                .replace("{test}", "0")
                .replace("{breakdown}", String.valueOf(there.breakdownId))
                .replace("{format}", "csv")
                .replace("{chemistry}", "agm")
                .replace("rules/{name}", "rules/agm")
                .replaceFirst("(import|uploads|results)/\\{id}", "$1/" + new UUID(0, 0));
        assertThat(path).as("say what stands for each variable of %s", route).doesNotContain("{");
        return path;
    }

    private static boolean namesSomethingForeign(Route route) {
        return foreignIds.keySet().stream().anyMatch(route.pattern()::contains);
    }

    private static List<Route> routes(boolean reading) {
        return Route.allWithEachList().stream()
                .filter(route -> route.method().equals("GET") == reading
                        && !route.pattern().startsWith(Uplink.ROOT + "/"))
                .toList();
    }

    /** A browser's export is the API's own code, and a report is slow and reads only the first few. */
    private static int questionsFor(String path, int all) {
        return path.contains("openapi") || path.startsWith("/exports/") ? 0 : path.endsWith(".pdf") ? 3 : all;
    }

    private static boolean tells(Api.Reply reply, String... words) {
        return Stream.of(words)
                .anyMatch(word -> reply.text().toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT)));
    }

    @Test
    void noPageListExportReportOrStreamShowsAnotherSite() throws IOException {
        List<String> questions = List.of(
                "site=" + FOREIGN,
                "battery=" + there.shop.tag + "&amps=3",
                "tag=" + there.shop.tag,
                "code=" + there.shop.tag,
                "q=" + FOREIGN + "&state=all",
                "model=" + FOREIGN + "-model&amps=3",
                "tester=" + there.shop.tester,
                "bank=" + there.bankId,
                "by=model",
                "simulated=true");
        int wouldTell = 0;
        for (Route route : routes(true)) {
            String path = path(route);
            Api.Reply reply = local.call("GET", path, Map.of());
            Api.Reply unlimited = ofAllSites.call("GET", path, Map.of());
            wouldTell += tells(unlimited, PopulatedSite.MARK, FOREIGN) ? 1 : 0;
            if (namesSomethingForeign(route)) {
                assertThat(unlimited.status()).as(path).isIn(200, 409);
                assertThat(reply.status()).as(path).isIn(400, 404);
                assertThat(tells(reply, PopulatedSite.MARK)).as(path).isFalse();
                continue;
            }
            assertThat(reply.status()).as(path).isLessThan(500);
            assertThat(tells(reply, PopulatedSite.MARK, FOREIGN)).as(path).isFalse();
            for (String question : questions.subList(0, questionsFor(path, questions.size()))) {
                Api.Reply asked = local.call("GET", path + "?" + question, Map.of());
                // An answer may repeat the question, but none of these asks for the bank by its name.
                assertThat(tells(asked, PopulatedSite.MARK, "Tokyo", FOREIGN + "-bank"))
                        .as("%s?%s", path, question)
                        .isFalse();
            }
        }
        assertThat(wouldTell)
                .as("routes that do show it to a user of all sites")
                .isGreaterThan(70);
    }

    @Test
    void noRouteChangesAnythingAtAnotherSite() throws IOException {
        Map<String, String> fields = new HashMap<>(Map.of(
                "type",
                "stop",
                "channel",
                "0",
                "battery",
                here.tag,
                "tag",
                here.tag,
                "reason",
                "why",
                "asset",
                "a",
                "workOrder",
                "w",
                "cca",
                "400",
                "standard",
                "SAE",
                "marked",
                "false"));
        fields.putAll(Map.of(
                "name",
                "n",
                "timeZone",
                "UTC",
                "role",
                "viewer",
                "label",
                "l",
                "on",
                "",
                "because",
                "",
                "position",
                "1",
                "state",
                "float",
                "amps",
                "1",
                "value",
                "1"));
        fields.putAll(Map.of(
                "site",
                here.site,
                "chemistry",
                "agm",
                "cells",
                "6",
                "ratedAh",
                "1",
                "clamped",
                "true",
                "job",
                "load_test",
                "procedure",
                "charge",
                "kind",
                "no_start",
                "newTag",
                "newcomer",
                "outcome",
                "waived"));
        fields.putAll(Map.of("reference", "r", "credit", "1", "url", "https://receiver.invalid/"));
        // A refusal repeats the name that was asked for, and waits in the session for the next page.
        TestUser changer = TestUser.of(API, "administrator", here.site);
        List<JsonNode> before = API.allItems("/audit?q=" + changer.name());

        for (Route route : routes(false)) {
            if (namesSomethingForeign(route)) {
                // A form's refusal is a notice on the next page.
                assertThat(changer.call(route.method(), path(route), fields).status())
                        .as("%s", route)
                        .isIn(route.pattern().startsWith("/api/") ? List.of(400, 404) : List.of(200, 302, 400, 404));
            }
        }
        Api api = changer.api();
        api.post("/batteries", Map.of("tag", "new", "site", FOREIGN, "chemistry", "agm", "cells", 6, "ratedAh", 1))
                .problem(400);
        api.put("/batteries/" + here.tag, "{'site':'" + FOREIGN + "','chemistry':'agm','cells':6,'ratedAh':1}")
                .problem(400);
        api.post("/runs/" + ownRunId + "/move", Map.of("battery", there.shop.tag))
                .problem(404);
        api.post(
                        "/testers/" + here.tester + "/commands",
                        Map.of("type", "start", "procedure", "load_test", "battery", there.shop.tag))
                .problem(404);
        api.post("/assets", Map.of("name", "planted", "site", FOREIGN)).problem(400);
        api.post("/batteries/" + here.tag + "/replacement", Map.of("tag", there.shop.tag))
                .problem(409);
        api.upload(
                        "/imports/results",
                        ("Tag,Date,Volts,Rated CCA\n" + there.shop.tag + ",2024-02-02,12.7,500\n").getBytes(UTF_8))
                .problem(400);
        changer.session()
                .post(
                        "/type-result",
                        Map.of(
                                "tag",
                                there.shop.tag,
                                "procedure",
                                "charge",
                                "chemistry",
                                "agm",
                                "cells",
                                "6",
                                "ratedAh",
                                "1",
                                "site",
                                here.site));
        api.post("/testers", Map.of("id", "planted", "site", FOREIGN)).problem(400);
        api.post("/edges", Map.of("name", "planted", "site", FOREIGN)).problem(400);
        api.post("/banks", Map.of("name", "mixed", "tags", List.of(here.tag, there.shop.tag)))
                .problem(404);
        api.upload("/imports/logs?battery=" + there.shop.tag, new byte[1]).problem(404);
        api.upload("/imports/readings?state=float&bank=" + there.bankId, new byte[1])
                .problem(404);
        assertThat(api.upload("/imports/batteries", ("tag,Ah\n" + there.shop.tag + ",1\n").getBytes(UTF_8))
                        .problem(400))
                .contains("not one of yours");

        assertThat(API.allItems("/audit?q=" + changer.name()))
                .as("each change leaves a trail")
                .isEqualTo(before);
        changer.session().post("/alerts/acknowledge?lastId=" + Long.MAX_VALUE, Map.of());
        assertThat(API.items("/alerts?kind=replace&site=" + FOREIGN)).hasSize(1);
    }

    @Test
    void aRunGoesWithItsBatteryAndAModelsCurvesServeWithoutNamingTheirs() throws IOException {
        Workshop visited = new Workshop();
        TestUser host = TestUser.of(API, "technician", visited.site);
        String truck = visited.tag;
        API.post(
                        "/batteries",
                        Map.of(
                                "tag",
                                truck,
                                "site",
                                here.site,
                                "chemistry",
                                "flooded",
                                "cells",
                                6,
                                "ratedAh",
                                60,
                                "ratedCca",
                                500))
                .json();
        visited.send(visited.loadTest(Condition.HEALTHY, 2));
        API.post(
                        "/batteries",
                        Map.of(
                                "tag",
                                truck + "-own",
                                "site",
                                visited.site,
                                "chemistry",
                                "flooded",
                                "cells",
                                6,
                                "ratedAh",
                                60,
                                "model",
                                FOREIGN + "-model"))
                .json();

        long id = local.api().onlyRun(truck).path("id").asLong();
        assertThat(local.session().get("/runs/" + id).body())
                .contains("Return the battery")
                .doesNotContain("/live/testers/");
        assertThat(host.api().items("/runs")).isEmpty();
        assertThat(host.call("GET", "/bench", Map.of()).ok()).doesNotContain(truck);
        assertThat(host.api()
                        .get("/runtime?amps=3&battery=" + truck + "-own")
                        .json()
                        .at("/curves/0/run")
                        .isNull())
                .isTrue();
        assertThat(host.call("GET", "/runtime?amps=3&battery=" + truck + "-own", Map.of())
                        .text())
                .contains("At another site")
                .doesNotContain(there.shop.tag);
    }
}
