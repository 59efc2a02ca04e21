package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.system.TestService.API;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
