package org.cellbench.service.batteries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.util.Map;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class BatteryStatusTest {
    private final TestFleet fleet = new TestFleet();

    @Test
    void aBatteryInStockIsDueOnlyForARecharge() {
        String tag = fleet.add("a", Map.of("status", "stock"));
        assertThat(fleet.task(tag)).isEqualTo("NONE");

        fleet.type(tag, 190, "charge", "");
        assertThat(fleet.standing(tag).path("cause").asString()).isEqualTo("LONG_IN_STOCK");
        fleet.type(tag, 170, "charge", "");
        fleet.typeCca(tag, 160, 480);
        assertThat(fleet.task(tag)).isEqualTo("NONE");
        fleet.typeRest(tag, 1, 12.39);
        assertThat(fleet.task(tag)).isEqualTo("CHARGE");
    }

    @Test
    void timeAloneBringsTheRechargeReminder() {
        String tag = fleet.add("a", Map.of("status", "stock"));
        fleet.type(tag, 1, "charge", "");
        assertThat(fleet.task(tag)).isEqualTo("NONE");

        TestService.sql("""
    SET LOCAL session_replication_role = replica;
    UPDATE run SET started_at = started_at - interval '7 months' WHERE tag = '%1$s';
    UPDATE standing SET recharge_at = recharge_at - interval '7 months' WHERE tag_key = '%1$s'""".formatted(tag));
        await().atMost(Api.TIMEOUT).until(() -> fleet.task(tag).equals("CHARGE"));
    }

    @Test
    void aCustomersBatteryHasItsVerdictAndIsNeverDueForAnything() {
        String tag = fleet.add("a", Map.of("status", "customer", "asset", fleet.tag("car"), "price", 100));
        fleet.add("untested", Map.of("status", "customer"));

        assertThat(StoredRuns.verdict(fleet.typeCca(tag, 400, 200))).isEqualTo("REPLACE");
        assertThat(fleet.list("/work")).isEmpty();
        assertThat(StoredRuns.alerts(tag)).isEmpty();
        assertThat(fleet.list("/fleet/cold")).isEmpty();
        assertThat(fleet.values("/assets", "task")).containsExactly("NONE");
        assertThat(fleet.list("/fleet/replacements/budget")
                        .get(0)
                        .path("batteries")
                        .asInt())
                .isZero();
        assertThat(fleet.values("/fleet?status=customer", "tag")).containsExactly("a", "untested");
    }

    @Test
    void anOlderProgramsCorrectionKeepsTheStatusAndThePrice() {
        String tag = fleet.add("a", Map.of("status", "stock", "price", 129.9));
        String label = "{'site':'" + fleet.shop.site + "','chemistry':'agm','cells':6,'ratedAh':70%s}";

        JsonNode kept = API.put("/batteries/" + tag, label.formatted("")).json();
        assertThat(kept.path("status").asString()).isEqualTo("stock");
        assertThat(kept.path("price").asDouble()).isEqualTo(129.9);
        assertThat(API.put("/batteries/" + tag, label.formatted(",'price':0"))
                        .json()
                        .path("price")
                        .isNull())
                .isTrue();
        API.put("/batteries/" + tag, label.formatted(",'price':-1")).problem(400);
        API.put("/batteries/" + tag, label.formatted(",'status':'lost'")).problem(400);
    }

    @Test
    void anInventoryGivesBothAndItsExportImportsUnchanged() {
        String route = "/imports/batteries?site=" + fleet.shop.site;
        API.upload(
                        route,
                        "Etiqueta;Ah;Situação;Preço\n@a;60;Em estoque;R$ 1.249,90\n@b;60;Cliente;\n"
                                .replace("@", fleet.tag(""))
                                .getBytes(UTF_8))
                .json();

        assertThat(fleet.values("/batteries", "status")).containsExactly("stock", "customer");
        assertThat(API.get("/batteries/" + fleet.tag("a")).json().path("price").asDouble())
                .isEqualTo(1249.9);
        assertThat(API.upload(route, API.download("/exports/batteries.csv?site=" + fleet.shop.site, "pt-BR"))
                        .json()
                        .path("unchanged")
                        .asInt())
                .isEqualTo(2);
    }
}
