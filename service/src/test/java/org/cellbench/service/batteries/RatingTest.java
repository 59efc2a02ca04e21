package org.cellbench.service.batteries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Route;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A label may give the terms of its Ah, or no Ah at all. */
class RatingTest {
    private final Workshop shop = new Workshop();

    private String battery(String tag, String rating) {
        return "{'tag':'" + tag + "','site':'" + shop.site + "','chemistry':'flooded','cells':6," + rating + "}";
    }

    @Test
    void theTermsOfARatingAreKeptAndCanBeCorrected() {
        API.post("/batteries", battery(shop.tag, "'ratedAh':200,'ratedHours':10,'endVoltsPerCell':1.8"))
                .json();

        JsonNode stored = API.get("/batteries/" + shop.tag).json();
        assertThat(stored.path("ratedHours").asDouble()).isEqualTo(10);
        assertThat(stored.path("endVoltsPerCell").asDouble()).isEqualTo(1.8);

        JsonNode corrected = API.put("/batteries/" + shop.tag, battery(shop.tag, "'reserveMinutes':195"))
                .json();
        assertThat(corrected.path("ratedAh").isNull()).isTrue();
        assertThat(corrected.path("ratedHours").isNull()).isTrue();
        assertThat(corrected.path("reserveMinutes").asDouble()).isEqualTo(195);
    }

    @ParameterizedTest
    @ValueSource(strings = {"'ratedCca':500", "'reserveMinutes':100"})
    void noPageOrExportFailsOrShowsANumberThatIsNoneForABatteryWithNoAh(String rating) throws IOException {
        String model = shop.site + "-model";
        String record = rating + ",'model':'" + model + "','make':'Fictiva','installedOn':'2022-01-01'";
        API.post("/batteries", battery(shop.tag, record)).json();
        shop.send(shop.loadTest(Condition.HEALTHY, 1));
        shop.send(shop.loadTest(Condition.AGED, 2));
        for (int month = 1; month <= 2; month++) {
            byte[] log = TestLogs.discharge("2024-0" + month + "-01T08:00", 25, 90 - month)
                    .getBytes(UTF_8);
            long id = API.upload("/imports/logs?battery=" + shop.tag, log)
                    .json()
                    .path("id")
                    .asLong();
            API.put("/runs/" + id + "/reference-curve", "").json();
        }
        long bank = API.post("/banks", "{'name':'" + shop.site + "','count':2,'each':" + battery("", record) + "}")
                .json()
                .path("id")
                .asLong();
        API.post(
                        "/banks/" + bank + "/readings",
                        "{'state':'rest','readings':[{'position':1,'volts':12.7},{'position':2,'volts':12.1}]}")
                .json();
        shop.status(0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'idle'}]}");
        List<String> runs = API.items("/batteries/" + shop.tag + "/runs").stream()
                .map(run -> run.path("id").asString())
                .toList();
        TestUser manager = TestUser.of(API, "manager", shop.site);

        List<String> paths = new ArrayList<>();
        for (Route route : Route.allWithEachList()) {
            String path = route.pattern()
                    .replace("{tag}", shop.tag)
                    .replace("{format}", "csv")
                    .replace("/banks/{id}", "/banks/" + bank)
                    .replace("/bench/{id}", "/bench/" + shop.tester);
            if (route.method().equals("GET")) {
                runs.stream()
                        .map(id -> path.replace("/runs/{id}", "/runs/" + id))
                        .distinct()
                        .filter(each -> !each.contains("{"))
                        .forEach(paths::add);
            }
        }
        String question = "?battery=" + shop.tag + "&tag=" + shop.tag + "&model=" + model + "&bank=" + bank
                + "&amps=25&volts=12.2&cutoffVolts=10.5&usedAh=5";
        assertThat(paths).contains("/batteries/" + shop.tag, "/exports/fleet.csv", "/runtime", "/labels");
        for (String path : paths) {
            for (String query : List.of("", question)) {
                Api.Reply reply = manager.call("GET", path + query, Map.of());
                assertThat(reply.status()).as(path + query).isLessThan(500);
                assertThat(reply.text())
                        .as(path + query)
                        .doesNotContainPattern("(?<![\\w-])(NaN|Infinity)(?![\\w-])|\\bnull\\W{1,2}Ah");
            }
        }
        assertThat(manager.session().get("/batteries/" + shop.tag).body()).contains("id=\"record\"");
        assertThat(API.items("/audit?site=" + shop.site).toString())
                .contains("Fictiva")
                .doesNotContain("NaN");
    }

    @ParameterizedTest
    @CsvSource({"csv,en", "csv,pt-BR", "xlsx,en"})
    void everyKindOfRatingIsExportedAndImportsAgainUnchanged(String format, String language) {
        List<String> ratings = List.of(
                "'ratedCca':950",
                "'reserveMinutes':1200",
                "'ratedAh':1.125,'ratedHours':0.25,'endVoltsPerCell':1.675",
                "'ratedAh':1200,'ratedHours':120,'endVoltsPerCell':1.85,'reserveMinutes':2.125");
        ratings.forEach(each -> API.post("/batteries", battery(shop.tag + ratings.indexOf(each), each))
                .json());

        byte[] file = API.download("/exports/batteries." + format + "?site=" + shop.site, language);

        JsonNode report = API.upload("/imports/batteries", file).json();
        assertThat(report.path("unchanged").asInt()).isEqualTo(ratings.size());
        assertThat(report.path("warnings")).isEmpty();
    }
}
