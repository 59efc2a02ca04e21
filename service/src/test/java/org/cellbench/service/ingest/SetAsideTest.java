package org.cellbench.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetAsideTest {
    private final Workshop shop = new Workshop();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'samples','t_ms':[0],'mv':[NaN],'ma':[0]               | not valid JSON
            'type':'samples','t_ms':[0],'mv':['NaN'],'ma':[0]             | mv holds "NaN", not a whole number
            'type':'samples','t_ms':[0],'mv':[1e999],'ma':[0]             | mv holds
            'type':'samples','t_ms':[0,1],'mv':[1,2],'ma':[0]             | ma has 1 values but t_ms has 2
            'type':'samples','t_ms':[-1],'mv':[1],'ma':[0]                | t_ms holds -1, outside
            'type':'samples','t_ms':[0],'mv':[9000000],'ma':[0]           | mv holds 9000000, outside
            'type':'start','procedure':'monitor','battery':'a\\u0000b'    | battery holds a NUL
            'type':'end','outcome':'completed','figures':{'a\\u0000':1}   | figures holds a NUL
            'type':'end','x':[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]          | nesting depth
            'type':'end','outcome':'completed','dropped':[[1,9999999]]    | dropped names more than
            """)
    void eachKindOfBadMessageIsSetAsideWithItsReason(String fields, String reason) {
        shop.send(shop.message(1, "1", fields));

        assertThat(shop.reasonsSetAside()).singleElement().asString().contains(reason);
    }

    @Test
    void whatATesterSendsAfterItsRevocationIsSetAsideButItsBacklogIsNot() {
        long before = System.currentTimeMillis() - 60_000;
        assertThat(API.send("DELETE", "/testers/" + shop.tester + "/password", "")
                        .status())
                .isEqualTo(204);

        shop.edge
                .post(
                        "/edge/batches",
                        new Uplink.Batch(List.of(Uplink.Spooled.of(
                                shop.tester,
                                before,
                                shop.start(1, "1", "monitor", "").getBytes(UTF_8)))))
                .json();
        shop.send(shop.start(2, "2", "charge", ""));

        assertThat(API.onlyRun(shop.tag).path("procedure").asString()).isEqualTo("monitor");
        assertThat(shop.reasonsSetAside()).singleElement().asString().contains("was revoked");
    }

    @Test
    void anEdgeAgentSpeaksOnlyForItsOwnTesters() {
        List<String> healthy = shop.loadTest(Condition.HEALTHY, 1);
        Workshop other = new Workshop();
        API.register(shop.tag, shop.site);

        other.sendAs(shop.tester, healthy).json();

        assertThat(API.items("/batteries/" + shop.tag + "/runs")).isEmpty();
        assertThat(other.reasonsSetAside()).hasSize(healthy.size());
        other.edge.post(
                "/edge/heartbeat",
                new Uplink.Heartbeat(List.of(new Uplink.HeldStatus(shop.tester, 0, "{}")), 0, 0, false));
        assertThat(API.get("/testers/" + shop.tester).json().path("online").asBoolean())
                .isFalse();
        assertThat(other.edge
                        .get("/edge/credentials")
                        .json()
                        .path("passwordHashes")
                        .propertyNames())
                .containsExactly(other.tester);
    }
}
