package org.cellbench.service.forms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.Map;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Numbers typed into the running service's forms. */
class TypedNumbersTest {
    private static final Api API = TestService.API;
    private static Session english;
    private static Session portuguese;

    @BeforeAll
    static void signIn() {
        API.post("/sites", "{'code':'typed','name':'Typed'}").json();
        english = TestUser.of(API, "manager", "typed").session();
        portuguese = TestUser.of(API, "manager", "typed").session();
        portuguese.post(
                "/account/preferences", Map.of("language", "PORTUGUESE", "theme", "AUTO", "fahrenheit", "false"));
    }

    private static String page(HttpResponse<String> reply) {
        return new String(reply.body().getBytes(ISO_8859_1), UTF_8);
    }

    private static HttpResponse<String> addBattery(Session user, String tag, String ratedAh, String ratedCca) {
        return user.post(
                "/add-battery",
                Map.of(
                        "tag",
                        tag,
                        "site",
                        "typed",
                        "chemistry",
                        "flooded",
                        "cells",
                        "6",
                        "ratedAh",
                        ratedAh,
                        "ratedCca",
                        ratedCca,
                        "warrantyMonths",
                        "2 years"));
    }

    @Test
    void aRatingIsSavedAsItsWriterMeantIt() {
        addBattery(english, "TYPED-EN", "1,200", "1,050 A");
        addBattery(portuguese, "TYPED-PT", "1.200 Ah", "1.050");

        for (String tag : new String[] {"TYPED-EN", "TYPED-PT"}) {
            JsonNode saved = API.get("/batteries/" + tag).json();
            assertThat(saved.path("ratedAh").asDouble()).isEqualTo(1200);
            assertThat(saved.path("ratedCca").asInt()).isEqualTo(1050);
            assertThat(saved.path("warrantyMonths").asInt()).isEqualTo(24);
        }
    }

    @Test
    void aQuestionAndAWrongUnitAreShownTogetherWithWhatWasTyped() {
        assertThat(page(addBattery(english, "TYPED-ASKED", "25,000", "12 V")))
                .contains("could mean 25000 Ah or 25 Ah", "“12 V” has the wrong unit")
                .contains("value=\"25,000\"", "value=\"12 V\"");
        API.get("/batteries/TYPED-ASKED").problem(404);
    }

    @Test
    void aFormShowsANumberThatTheOtherLanguageReadsAlike() {
        addBattery(english, "TYPED-SHOWN", "1125 mAh", "");

        assertThat(page(english.get("/batteries/TYPED-SHOWN/edit"))).contains("value=\"1.1250\"");
        assertThat(page(portuguese.get("/batteries/TYPED-SHOWN/edit"))).contains("value=\"1,1250\"");
    }

    @Test
    void aMultimetersReadingIsInTheUnitOfWhatIsBeingCalibrated() {
        Workshop shop = new Workshop();
        Session ana = TestUser.of(API, "technician", shop.site).session();
        shop.send(shop.start(1, "1", "calibration", ",'channel':0,'params':{'quantity':'current'}"));
        shop.status(0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'low_point'}]}");
        String path = "/bench/" + shop.tester + "/reference";

        assertThat(page(ana.post(path, Map.of("channel", "0", "point", "low", "value", "12 V"))))
                .contains("This field takes amps");
        ana.post(path, Map.of("channel", "0", "point", "low", "value", "1,250 mA"));
        assertThat(API.items("/audit?action=adjusted&site=" + shop.site))
                .singleElement()
                .matches(entry -> entry.path("detail").asString().endsWith("value: 1250"));
    }

    @Test
    void aPagesAddressIsReadLikeItsForm() {
        assertThat(page(english.get("/cold?tempC=14+F"))).contains("name=\"tempC\" value=\"-10\"");
        assertThat(page(english.get("/cold?tempC=12+V"))).contains("has the wrong unit", "value=\"12 V\"");
        assertThat(english.get("/replacements?months=2+years").statusCode()).isEqualTo(200);
        assertThat(page(english.get("/replacements?months=2+V"))).contains("months or years");
    }

    @Test
    void aProgramWritesADecimalPointInWhicheverLanguageItReads() {
        addBattery(english, "TYPED-LISTED-1", "60", "");
        addBattery(english, "TYPED-LISTED-2", "60", "");

        assertThat(Api.JSON
                        .readTree(API.download("/batteries?limit=1.000", "pt-BR"))
                        .path("items"))
                .hasSize(1);
    }

    @Test
    void theBoundsOfASettingNameItsUnitAsText() {
        assertThat(API.get("/charge-profiles/agm").json().at("/bounds/1").properties())
                .map(field -> field.getKey() + "=" + field.getValue().asString())
                .contains("unit=V")
                .hasSize(6);
    }
}
