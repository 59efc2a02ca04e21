package org.cellbench.service.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class ApiTest {
    private final Workshop shop = new Workshop();

    @ParameterizedTest
    @ValueSource(strings = {"007", "12/345", "a//b\\c", "50% ; a+b?#.csv", "Ônibus Ж 🚚", "x'); DROP TABLE run;--"})
    void anyTagHasItsOwnAddress(String tag) {
        API.register(tag, shop.site);

        assertThat(API.get(Formats.batteryPath(tag)).json().path("tag").asString())
                .isEqualTo(tag);
        assertThat(API.items(Formats.batteryPath(tag) + "/runs")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'tag':' '                        | The tag is needed
            'tag':'a\\u0000b'                | cannot be stored
            'tag':'a/../b'                   | cannot be . or ..
            'site':'nowhere'                 | no site with the code
            'chemistry':'plutonium'          | one of flooded, efb, agm, gel, li-ion
            'cells':6.5                      | whole number
            'ratedAh':null                   | Give the rated Ah, the CCA or the reserve minutes
            'ratedAh':0                      | The rated Ah must be a number
            'ratedHours':0                   | The hour rate must be a number from 0.05 to 240
            'endVoltsPerCell':10.5           | The end voltage per cell must be a number from 1.5 to 2
            'reserveMinutes':-5              | The reserve capacity
            'ratedAh':'sixty'                | ratedAh
            'ratedCca':-1                    | The rated CCA
            'ratedCca':500,'ccaStandard':'X' | one of SAE, EN
            """)
    void aBadBatteryIsRefusedWithItsCause(String change, String cause) {
        ObjectNode battery = Api.JSON.valueToTree(
                Map.of("tag", shop.tag, "site", shop.site, "chemistry", "agm", "cells", 6, "ratedAh", 60));
        battery.setAll((ObjectNode) Api.JSON.readTree("{" + change.replace('\'', '"') + "}"));

        assertThat(API.post("/batteries", battery).problem(400)).contains(cause);
    }

    @Test
    void mistakesAreProblemsThatSayWhatIsWrong() {
        API.register(shop.tag, shop.site);

        assertThat(API.post(
                                "/batteries",
                                Map.of(
                                        "tag",
                                        shop.tag.toUpperCase(Locale.ROOT),
                                        "site",
                                        shop.site,
                                        "chemistry",
                                        "gel",
                                        "cells",
                                        6,
                                        "ratedAh",
                                        7.2))
                        .problem(409))
                .contains("already");
        assertThat(API.post("/batteries", "{").problem(400)).contains("JSON");
        assertThat(API.get("/batteries/nobody/runs").problem(404)).contains("nobody");
        assertThat(API.get("/runs/999999999/samples.csv").problem(404)).contains("no run");
        assertThat(API.get("/runs/seven").problem(400)).contains("id");
        assertThat(API.get("/runs?cursor=nonsense").problem(400)).contains("cursor");
        assertThat(API.get("/runs?limit=0").problem(400)).contains("limit");
        assertThat(API.get("/nothing").problem(404)).contains("openapi.json");
        assertThat(API.send("DELETE", "/batteries", "").problem(405)).isNotBlank();
    }

    @Test
    void cursorsWalkAListOnceEvenWhereDatesTie() {
        shop.send(IntStream.rangeClosed(1, 5)
                .mapToObj(i -> shop.start(i, "r" + i, "monitor", ",'unix_ms':" + (1_700_000_000_000L + i / 4)))
                .toList());
        IntStream.range(0, 3).forEach(i -> API.register(shop.tag + i, shop.site));

        for (String route : List.of("/batteries/" + shop.tag + "/runs", "/batteries")) {
            List<JsonNode> walked = new ArrayList<>();
            String cursor = "";
            do {
                JsonNode page = API.get(route + "?limit=2&cursor=" + cursor).json();
                page.path("items").forEach(walked::add);
                cursor = page.get("next").stringValue(null);
            } while (cursor != null);
            assertThat(walked).hasSizeGreaterThan(2).isEqualTo(API.allItems(route));
        }
    }

    @Test
    void aTokenOpensOnlyItsOwnKindOfRoute() {
        assertThat(API.as("guess").get("/batteries").problem(401)).contains("Bearer");
        assertThat(shop.edge.get("/batteries").problem(403)).contains("may not");
        assertThat(API.get("/edge/credentials").problem(403)).contains("may not");
    }

    @Test
    void openApiDescribesTheRoutes() {
        assertThat(API.get("/openapi.json").json().path("paths").propertyNames())
                .contains("/api/v1/batteries/{tag}/runs", "/api/v1/runs/{id}/samples.csv")
                .allMatch(path -> path.startsWith("/api/v1/"));
    }
}
