package org.cellbench.service.retention;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class RetentionTest {
    private final TestFleet fleet = new TestFleet();

    @AfterEach
    void keepForGood() {
        API.put("/retention", "{}").json();
    }

    private static JsonNode run(long id) {
        return API.get("/runs/" + id).json();
    }

    private static void sweep() {
        TestService.CONTEXT.getBean(SampleRetention.class).sweep();
    }

    private long capacityTest(String tag, String start, double ah) {
        return API.upload(
                        "/imports/logs?battery=" + tag,
                        TestLogs.discharge(start, 3, ah).getBytes(UTF_8))
                .json()
                .path("id")
                .asLong();
    }

    @Test
    void samplesGoOnlyOnRequestAndNothingThatHappensLaterChangesTheirResults() {
        String tag = fleet.add("a");
        long old = fleet.test(tag, 400, TestFleet.WORN);
        long oldCapacity = capacityTest(tag, "2024-03-01T08:00", 55);
        long ungraded = fleet.test(fleet.tag("not registered"), 400, TestFleet.NEW);
        fleet.shop.send(
                fleet.shop.message(1, "1", "'type':'start','procedure':'monitor','battery':'" + tag + "'"),
                fleet.shop.message(3, "1", "'type':'end','outcome':'completed','dropped':[[2,2]]"));
        TestService.sql(
                "UPDATE run SET heard_at = now() - interval '400 days' WHERE site_id = (SELECT id FROM site WHERE code = ?)",
                fleet.shop.site);
        long recent = fleet.test(tag, 1, TestFleet.WORN);
        List<JsonNode> before = List.of(
                run(old).path("result"),
                run(oldCapacity).path("capacity"),
                API.get("/runs/" + oldCapacity + "/analysis").json());

        sweep();
        assertThat(API.get("/runs/" + old + "/samples.csv").status()).isEqualTo(200);
        assertThat(API.put("/retention", "{'sampleDays':3}").problem(400)).contains("from 30");
        API.put("/retention", "{'sampleDays':365}").json();
        sweep();

        assertThat(API.get("/runs/" + old + "/samples.csv").problem(410)).contains("by the retention");
        assertThat(Stream.of(recent, ungraded)
                        .map(id -> API.get("/runs/" + id + "/samples.csv").status()))
                .containsOnly(200);
        assertThat(TestService.CONTEXT
                        .getBean(JdbcClient.class)
                        .sql("SELECT count(*) FROM sample_chunk WHERE run_id IN (?, ?)")
                        .params(old, oldCapacity)
                        .query(Long.class)
                        .single())
                .isZero();

        // Each of these would have had one of them judged again.
        fleet.charge(tag, 401);
        fleet.send(sketch -> sketch.calibration(Quantity.VOLTAGE, TestFleet.daysAgo(402)));
        capacityTest(tag, "2024-01-01T08:00", 60);
        assertThat(API.post("/runs/" + old + "/move", Map.of("battery", fleet.add("b")))
                        .problem(410))
                .contains("removed");
        fleet.shop.send(fleet.shop.message(2, "1", "'type':'samples','t_ms':[0],'mv':[1],'ma':[0]"));

        assertThat(List.of(
                        run(old).path("result"),
                        run(oldCapacity).path("capacity"),
                        API.get("/runs/" + oldCapacity + "/analysis").json()))
                .isEqualTo(before);
        assertThat(fleet.shop.reasonsSetAside()).singleElement().asString().contains("retention");
        Session viewer = TestUser.of(API, "viewer").session();
        assertThat(viewer.get("/runs/" + old).body()).contains("samples were removed", "Replace the battery");
        assertThat(Stream.of(
                                "/runs/" + old + "/report.pdf",
                                "/runs/" + oldCapacity,
                                "/runs/" + oldCapacity + "/report.pdf",
                                "/batteries/" + tag)
                        .map(path -> viewer.get(path).statusCode()))
                .containsOnly(200);
    }
}
