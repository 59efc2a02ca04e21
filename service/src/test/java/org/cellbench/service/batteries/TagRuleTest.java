package org.cellbench.service.batteries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class TagRuleTest {
    private static final Session MANAGER = TestUser.of(API, "manager").session();

    private final Workshop shop = new Workshop();

    private Map<String, String> battery(String tag) {
        return Map.of("tag", tag, "site", shop.site, "chemistry", "agm", "cells", "6", "ratedAh", "60");
    }

    private List<String> tags() {
        return API.items("/batteries?site=" + shop.site).stream()
                .map(each -> each.path("tag").asString())
                .toList();
    }

    private void assertReachable(String tag) {
        String path = Formats.batteryPath(tag);
        assertThat(API.get(path).json().path("tag").asString()).isEqualTo(tag);
        assertThat(MANAGER.get(path).body()).as(path).contains("id=\"record\"");
        assertThat(MANAGER.get(path + "/edit").statusCode()).as(path).isEqualTo(200);
        for (String scanned : List.of(tag, "https://cellbench.example" + path)) {
            assertThat(Session.outcome(MANAGER.get("/scan?code=" + URLEncoder.encode(scanned, UTF_8))))
                    .isEqualTo(path);
        }
    }

    private void assertExportsImportUnchanged() {
        List<JsonNode> before = API.items("/batteries?site=" + shop.site);
        for (String format : List.of("csv", "xlsx")) {
            byte[] file = API.download("/exports/batteries." + format + "?site=" + shop.site, "en");
            assertThat(API.upload("/imports/batteries", file)
                            .json()
                            .path("unchanged")
                            .asInt())
                    .as(format)
                    .isEqualTo(before.size());
        }
        assertThat(API.items("/batteries?site=" + shop.site)).isEqualTo(before);
    }

    @Test
    void everyDoorRefusesTheSameTagsForTheSameReason() {
        Map.of(
                        "\u00a0",
                        "The tag is needed",
                        "\u200b\u200d",
                        "The tag is needed",
                        "a\u2028b",
                        "must be one line",
                        "a\uffffb",
                        "cannot be stored",
                        "..\u00a0",
                        "cannot be . or ..",
                        "🚚".repeat(30),
                        "longer than the 64 bytes",
                        "1.23457E+12",
                        "has rounded this tag",
                        "http://a/batteries/7",
                        "the address on another")
                .forEach((tag, cause) -> {
                    assertThat(API.post("/batteries", battery(tag)).problem(400))
                            .contains(cause);
                    assertThat(MANAGER.post("/add-battery", battery(tag)).body())
                            .contains(cause);
                    assertThat(API.upload(
                                            "/imports/batteries?site=" + shop.site,
                                            ("Tag,Ah\n" + tag + ",60\n").getBytes(UTF_8))
                                    .problem(400))
                            .contains(cause);
                });
        assertThat(API.post("/banks", Map.of("name", "a\u2028b", "count", 2, "each", battery("")))
                        .problem(400))
                .contains("must be one line");
        assertThat(tags()).isEmpty();
    }

    @Test
    void whatPastingBringsAlongIsDroppedAtEveryDoor() {
        String pasted = "\ufeff\u00a0" + shop.tag + "\u00a0A\u200e\u200b";
        String tag = shop.tag + " A";

        assertThat(API.post("/batteries", battery(pasted)).json().path("tag").asString())
                .isEqualTo(tag);
        assertThat(Session.outcome(MANAGER.get("/scan?code=" + URLEncoder.encode(pasted, UTF_8))))
                .isEqualTo(Formats.batteryPath(tag));
        API.upload("/imports/batteries", ("Tag,Ah,CCA\n" + pasted + ",60,500\n").getBytes(UTF_8))
                .json();
        shop.sendLoadTest(pasted, 1);

        assertThat(tags()).containsExactly(tag);
        API.awaitVerdict(tag, "GOOD");
    }

    @Test
    void whateverIsAcceptedCanBeReachedAndComesBackFromAnExport() {
        List<String> odd = List.of(
                "4711.0",
                "_x0041_",
                "%00",
                "%0A%2e",
                "a%2F..",
                "#1",
                "sep=;",
                "Total",
                "n/a",
                "V",
                "...",
                "/",
                "\\",
                "a/",
                "{x}",
                "a,b",
                "'",
                "\"",
                "=\"8\"",
                "İß",
                "½",
                "👩\u200d🔧",
                "می\u200cخ",
                "\ue000",
                "a  b",
                "*",
                "&amp;",
                "1E5",
                "2025-03-07");
        odd.forEach(tag -> API.post(
                        "/batteries",
                        Map.of(
                                "tag",
                                tag,
                                "site",
                                shop.site,
                                "chemistry",
                                "agm",
                                "cells",
                                6,
                                "ratedAh",
                                60,
                                "make",
                                "\u00a0pasted",
                                "notes",
                                "bell\u0007 \ufffd _x000D_"))
                .json());

        assertThat(tags()).containsExactlyInAnyOrderElementsOf(odd);
        odd.forEach(this::assertReachable);
        assertExportsImportUnchanged();
    }

    @Test
    void storedTagsThatBreakTheRuleStayReachableAndCanBeRenamedOnce() {
        List<String> stored =
                List.of("\u00a0", "old\u2028line", "old\uffff", "old\u00a0space", "old\ufffd", "9.87654E+12");
        stored.forEach(shop::registerUnchecked);
        API.register("old space", shop.site);
        shop.sendLoadTest(stored.get(3), 1);

        stored.forEach(this::assertReachable);
        assertExportsImportUnchanged();
        for (String tag : stored) {
            String path = Formats.batteryPath(tag);
            String next = shop.tag + stored.indexOf(tag);
            assertThat(API.send("PUT", path, Api.JSON.writeValueAsString(battery(tag)))
                            .json()
                            .path("tag")
                            .asString())
                    .isEqualTo(tag);
            assertThat(API.send("PUT", path, Api.JSON.writeValueAsString(battery("OLD SPACE")))
                            .problem(409))
                    .contains("already");
            assertThat(Session.outcome(MANAGER.post(path + "/edit", battery(next))))
                    .isEqualTo("/batteries/" + next);
            assertThat(API.send("PUT", "/batteries/" + next, Api.JSON.writeValueAsString(battery("other")))
                            .problem(400))
                    .contains("cannot be changed");
        }
        API.awaitVerdict(shop.tag + 3, "GOOD");
        assertThat(API.items("/fleet?site=" + shop.site + "&tag=" + shop.tag + 3))
                .hasSize(1);
    }

    static Stream<String> unregistrable() {
        return Stream.of("..", "🚚".repeat(30), "two\nlines", "\u00a0\u00a0");
    }

    @ParameterizedTest
    @MethodSource("unregistrable")
    void aRunUnderATagThatNoBatteryCanHaveIsKeptAndCanBeGivenToOne(String tag) {
        API.register(shop.tag, shop.site);
        shop.sendLoadTest(tag, 1);
        long id = API.items("/runs?site=" + shop.site).get(0).path("id").asLong();

        assertThat(MANAGER.get(Formats.batteryPath(tag)).body())
                .contains("/runs/" + id + "\"")
                .doesNotContain("/add-battery?tag");
        assertThat(MANAGER.get("/runs/" + id).body())
                .contains("No battery can be registered under this tag", "id=\"name-battery\"")
                .doesNotContain("/add-battery?tag");
        API.put("/runs/" + id + "/battery", "{'battery':'" + shop.tag + "'}").json();

        API.awaitVerdict(shop.tag, "GOOD");
        assertThat(API.items("/runs/" + id + "/changes").get(0).path("was").asString())
                .isEqualTo(tag);
    }
}
