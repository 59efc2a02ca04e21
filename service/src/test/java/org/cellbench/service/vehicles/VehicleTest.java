package org.cellbench.service.vehicles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class VehicleTest {
    private final TestFleet fleet = new TestFleet();
    private final String name = fleet.tag("truck");
    private final String path = "/assets/" + name;

    private String fit(String battery, int monthsOld) {
        return fleet.add(
                battery,
                Map.of(
                        "asset",
                        name,
                        "installedOn",
                        LocalDate.now(ZoneOffset.UTC)
                                .minusMonths(monthsOld)
                                .minusDays(1)
                                .toString()));
    }

    private JsonNode wire(String wiring) {
        return API.post("/assets", Map.of("name", name, "site", fleet.shop.site, "volts", 24, "wiring", wiring))
                .json();
    }

    private String task() {
        return API.get(path).json().path("task").asString();
    }

    private List<String> findings() {
        return API.get(path)
                .json()
                .path("findings")
                .valueStream()
                .map(each -> each.path("code").asString())
                .toList();
    }

    @Test
    void batteriesJoinByTheirAssetAndTheMostUrgentTaskIsTheVehicles() {
        assertThat(wire("series").path("batteries")).isEmpty();
        String first = fit("a", 3);
        String second = fleet.add("b", Map.of("asset", name.toUpperCase(Locale.ROOT)));
        fleet.add("spare", Map.of("asset", name, "status", "stock"));
        fleet.typeCca(first, 1, 480);
        assertThat(task()).isEqualTo("NEVER_TESTED");

        long weak = fleet.typeCca(second, 1, 300);
        JsonNode vehicle = API.get(path).json();
        assertThat(vehicle.path("batteries")).hasSize(2);
        assertThat(vehicle.path("nextAction").asString()).isEqualTo("Replace " + second + ".");
        assertThat(findings()).containsExactly("mismatched_pack");
        assertThat(fleet.values("/assets?task=replace", "name")).containsExactly("truck");

        StoredRuns.markVoid(weak);
        fleet.typeCca(second, 1, 470);
        assertThat(task()).isEqualTo("NONE");
        assertThat(findings()).isEmpty();
        assertThat(fleet.list("/assets?by=vehicle")).isEmpty();
        API.post("/assets", Map.of("name", name, "site", fleet.shop.site)).problem(409);
    }

    @Test
    void aSeriesPairThatRestsApartIsOutOfBalanceUntilItIsCharged() {
        String low = fit("a", 3);
        fleet.typeRest(low, 2, 12.45);
        fleet.typeRest(fit("b", 3), 2, 12.8);
        assertThat(findings()).as("with its wiring unknown").isEmpty();

        assertThat(wire("series").at("/findings/0/text").asString()).startsWith(low + " rests 0.35");
        assertThat(task()).isEqualTo("CHARGE");
        fleet.type(low, 1, "charge", "");
        assertThat(findings()).isEmpty();
    }

    @Test
    void flatsOfAGoodBatteryPointToTheVehicle() {
        String tag = fit("a", 6);
        API.post(
                        path + "/breakdowns",
                        Map.of("kind", "no_start", "at", TestFleet.daysAgo(100).toString()))
                .json();
        fleet.typeRest(tag, 40, 11.8);
        fleet.typeCca(tag, 38, 490);
        assertThat(findings()).isEmpty();

        API.post(path + "/breakdowns", Map.of("kind", "jump_start", "note", "At the quarry"))
                .json();
        assertThat(findings()).containsExactly("repeated_flats");
        assertThat(task()).isEqualTo("INSPECT");
        assertThat(API.items(path + "/history"))
                .extracting(event -> event.path("text").asString())
                .startsWith("Jump start: At the quarry", tag + " · Conductance test: Good")
                .endsWith(tag + " was fitted");

        API.send(
                        "DELETE",
                        path + "/breakdowns/"
                                + API.items(path + "/breakdowns").get(0).path("id"),
                        "")
                .json();
        assertThat(findings()).isEmpty();
        assertThat(API.post(path + "/breakdowns", "{'kind':'no_start','at':'2999-01-01'}")
                        .problem(400))
                .contains("future");
    }

    @Test
    void replacingIsOneActionThatSaysWhichMatesShouldGo() {
        wire("parallel");
        String failed = fit("a", 20);
        fleet.typeCca(fit("old", 20), 1, 470);
        fleet.typeCca(fit("sound", 5), 1, 470);
        fleet.typeCca(fit("weak", 5), 1, 380);
        String spare = fleet.add("spare", Map.of("status", "stock"));

        JsonNode done = API.post("/batteries/" + failed + "/replacement", Map.of("tag", spare))
                .json();
        assertThat(done.path("mates"))
                .extracting(mate -> mate.path("advice").asString())
                .containsExactly("REPLACE_OLD", "KEEP", "REPLACE_WEAK");
        assertThat(API.get("/batteries/" + failed).json().path("status").asString())
                .isEqualTo("retired");
        JsonNode fresh = API.get("/batteries/" + spare).json();
        assertThat(fresh.path("status").asString()).isEqualTo("in_service");
        assertThat(fresh.path("asset").asString()).isEqualTo(name);
        assertThat(fresh.path("installedOn").isNull()).isFalse();

        assertThat(API.post("/batteries/" + fleet.tag("old") + "/replacement", Map.of("tag", spare))
                        .problem(409))
                .contains("no spare");
        API.post("/batteries/" + fleet.tag("old") + "/replacement", Map.of("tag", ""))
                .problem(400);
        API.post("/batteries/" + fleet.tag("old") + "/replacement", Map.of("tag", fleet.tag("bought")))
                .json();
        assertThat(API.get("/batteries/" + fleet.tag("bought"))
                        .json()
                        .path("ratedCca")
                        .asInt())
                .isEqualTo(500);
        assertThat(API.get(path).json().path("batteries")).hasSize(4);
    }

    @Test
    void aPackIsSavedWholeOrNotAtAllAndPrintsOnOnePage() throws IOException {
        List<String> tags = IntStream.range(0, 8).mapToObj(i -> fit("b" + i, 3)).toList();
        String page = "/vehicles/" + wire("series_parallel").path("id");
        Session session = TestUser.of(API, "technician", fleet.shop.site).session();
        List<String> ids = Pattern.compile("name=\"cca\\.(\\d+)")
                .matcher(session.page(page + "/test"))
                .results()
                .map(match -> match.group(1))
                .toList();
        Map<String, String> form = new HashMap<>(Map.of("procedure", "conductance_test"));
        ids.subList(0, 7).forEach(id -> form.putAll(Map.of("restVolts." + id, "12.7", "cca." + id, "470")));

        form.put("restVolts." + ids.get(3), "127");
        assertThat(session.post(page + "/test", form).body())
                .contains(tags.get(3) + ": This battery cannot", "value=\"470\"");
        assertThat(fleet.list("/runs")).isEmpty();
        form.put("restVolts." + ids.get(3), "12.7");
        assertThat(Session.outcome(session.post(page + "/test", form))).isEqualTo(page);
        assertThat(fleet.list("/runs")).hasSize(7);

        try (PDDocument pdf = Loader.loadPDF(API.download(path + "/report.pdf", "en"))) {
            assertThat(pdf.getNumberOfPages()).isOne();
            assertThat(new PDFTextStripper().getText(pdf))
                    .contains(tags)
                    .contains("Test " + tags.get(7) + " for the first time");
        }
    }

    @Test
    void twoSitesMayEachHaveAVehicleOfOneNameAndAVehicleMovesWithItsBatteries() {
        TestFleet other = new TestFleet();
        other.typeCca(other.add("a", Map.of("asset", name)), 1, 200);
        String tag = fit("a", 3);

        assertThat(API.get(path).problem(409)).contains(fleet.shop.site, other.shop.site);
        assertThat(TestUser.of(API, "viewer", fleet.shop.site)
                        .api()
                        .get(path)
                        .json()
                        .path("task")
                        .asString())
                .isEqualTo("NEVER_TESTED");
        API.put(path + "?site=" + fleet.shop.site, "{'site':'" + other.shop.site + "'}")
                .problem(409);
        String third = new Workshop().site;
        assertThat(API.put(path + "?site=" + fleet.shop.site, "{'site':'" + third + "'}")
                        .json()
                        .path("batteries"))
                .hasSize(1);
        assertThat(API.get("/batteries/" + tag).json().path("site").asString()).isEqualTo(third);
    }
}
