package org.cellbench.service.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;

class ReplacementBudgetTest {
    private final TestFleet fleet = new TestFleet();

    @Test
    void withTooLittleHistoryItSaysSoAndGivesOnlyWhatIsDueNow() {
        fleet.typeCca(fleet.add("a", Map.of("price", 120.5)), 1, 200);
        fleet.typeCca(fleet.add("unpriced"), 1, 200);
        fleet.typeCca(fleet.add("sound", Map.of("price", 999)), 1, 480);

        assertThat(fleet.list("/fleet/replacements/budget")).singleElement().satisfies(now -> {
            assertThat(now.path("batteries").asInt()).isEqualTo(2);
            assertThat(now.path("cost").asDouble()).isEqualTo(120.5);
            assertThat(now.path("withoutPrice").asInt()).isOne();
        });
        assertThat(TestUser.of(API, "viewer", fleet.shop.site).session().page("/replacements"))
                .contains("too little history")
                .doesNotContain("+0");
    }

    /** It loses 1 A in 5 days, and has 390 A today, so it reaches 350 A in 200 days. */
    @Test
    void aBatteryCostsItsPriceInTheQuarterInWhichItReachesItsLimit() {
        String tag = fleet.add("a", Map.of("price", 150));
        IntStream.range(0, 5).forEach(i -> fleet.typeCca(tag, 100 * i, 390 + 20 * i));
        LocalDate quarter = LocalDate.now(ZoneOffset.UTC).plusDays(200).with(IsoFields.DAY_OF_QUARTER, 1);

        assertThat(fleet.list("/fleet/replacements/budget"))
                .hasSize(6)
                .filteredOn(each -> each.path("cost").asDouble() > 0)
                .extracting(each -> each.path("firstDay").asString() + " " + each.path("cost"))
                .containsExactly(quarter + " 150.0");
    }
}
