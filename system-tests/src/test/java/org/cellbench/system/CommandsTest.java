package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.system.TestService.API;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.cellbench.protocol.Uplink;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class CommandsTest {
    private final Workshop shop = new Workshop();
    private final String route = "/testers/" + shop.tester + "/commands";
    private final Map<String, String> start = Map.of("type", "start", "procedure", "load_test", "battery", shop.tag);

    @BeforeEach
    void register() {
        API.register(shop.tag, shop.site);
    }

    private void report(long ageMs, String phase, String more) {
        shop.status(
                ageMs,
                "{'boot':'b','uptime_ms':100000,'channels':[{'channel':0,'phase':'" + phase + "'}]" + more + "}");
    }

    private List<JsonNode> poll(String... handled) {
        return shop.edge
                .post("/edge/commands", new Uplink.CommandPoll(List.of(handled)))
                .json()
                .path("commands")
                .valueStream()
                .map(each -> Api.JSON.readTree(each.path("json").asString()))
                .toList();
    }

    private String stop() {
        return API.post(route, "{'type':'stop'}").json().path("id").asString();
    }

    @Test
    void aStartCarriesTheRatingAndExpiresOnTheTestersOwnClock() {
        report(0, "idle", "");
        var waiting = CompletableFuture.supplyAsync(this::poll);
        String id = API.post(route, start).json().path("id").asString();

        JsonNode command = waiting.join().get(0);
        assertThat(command.path("boot").asString()).isEqualTo("b");
        assertThat(command.path("expires_uptime_ms").asLong()).isBetween(105_000L, 113_000L);
        assertThat(command.at("/params/rated_mah").asInt()).isEqualTo(60_000);

        report(0, "rest", ",'reply':{'command':'" + id + "','result':'accepted'}");
        assertThat(API.get(route + "/" + id).json().path("reply").asString()).isEqualTo("accepted");
    }

    @Test
    void aCommandIsOfferedUntilItIsHandledOrExpires() {
        report(0, "load", "");
        String first = stop();
        String second = stop();
        String third = stop();
        assertThat(poll()).extracting(each -> each.path("id").asString()).containsExactly(first, second, third);

        TestService.sql("UPDATE command SET expires_at = now() - interval '1 minute' WHERE id = ?", second);
        assertThat(poll(first)).extracting(each -> each.path("id").asString()).containsExactly(third);
    }

    @Test
    void aTesterThatIsNotReadyGetsNoStartButStillGetsAStop() {
        assertThat(API.post(route, start).problem(409)).contains("offline");
        report(0, "cooldown", "");
        assertThat(API.post(route, start).problem(409)).contains("cooling down");
        report(60_000, "idle", "");
        assertThat(API.post(route, start).problem(409)).contains("offline");

        String id = stop();
        assertThat(poll()).extracting(each -> each.path("id").asString()).containsExactly(id);
    }

    @Test
    void aLithiumBatteryIsNeverLoaded() {
        report(0, "idle", "");
        API.post(
                        "/batteries",
                        Map.of(
                                "tag",
                                shop.tag + "-li",
                                "site",
                                shop.site,
                                "chemistry",
                                "lifepo4",
                                "cells",
                                4,
                                "ratedAh",
                                60))
                .json();

        assertThat(API.post(route, Map.of("type", "start", "procedure", "load_test", "battery", shop.tag + "-li"))
                        .problem(409))
                .contains("12 V lead-acid");
    }

    @Test
    void theBacklogOfAnEdgeAgentIsShown() {
        report(0, "idle", "");

        assertThat(API.items("/edges"))
                .filteredOn(edge -> edge.path("site").asString().equals(shop.site))
                .singleElement()
                .matches(edge -> edge.path("online").asBoolean()
                        && edge.path("backlogMessages").asInt() == 7);
    }
}
