package org.cellbench.service.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.HeldLocks.meanwhile;
import static org.cellbench.service.testing.TestService.API;
import static org.cellbench.service.testing.TestService.CONTEXT;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.HeldLocks;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Whatever pages and imports do, measurements come in and a Stop goes out. */
class StarvationTest {
    private static final String STATUS = "{'online':true,'boot':'b','uptime_ms':1000,'channels':[]}";

    private final Workshop shop = new Workshop();
    private final TestUser technician = TestUser.of(API, "technician");

    @BeforeEach
    void bringTesterOnline() {
        API.register(shop.tag, shop.site);
        shop.status(0, STATUS);
    }

    private static int setting(String name) {
        return CONTEXT.getEnvironment().getRequiredProperty(name, Integer.class);
    }

    private static int answered(List<Socket> requests) throws IOException {
        int count = 0;
        for (Socket each : requests) {
            count += Math.min(1, each.getInputStream().available());
        }
        return count;
    }

    private void assertUplinkAndStopWork() {
        var poll = meanwhile(() -> shop.edge.post("/edge/commands", "{'handled':[]}"));
        shop.send(shop.loadTest(Condition.HEALTHY, 1));
        shop.status(0, STATUS);
        assertThat(shop.edge.get("/edge/credentials").json().toString()).contains(shop.tester);
        assertThat(technician.session().get("/actuator/health/readiness").statusCode())
                .isEqualTo(200);

        assertThat(Session.outcome(technician.session().post("/bench/" + shop.tester + "/stop", Map.of())))
                .startsWith("/bench/" + shop.tester);
        assertThat(poll.join().json().toString()).contains("stop");
        assertThat(API.post("/testers/" + shop.tester + "/commands", "{'type':'stop'}")
                        .status())
                .isEqualTo(202);
    }

    @Test
    void theUplinkAndStopWorkWhileEverySharedConnectionIsTaken() throws SQLException {
        List<Connection> taken = new ArrayList<>();
        try {
            while (taken.size() < setting("spring.datasource.hikari.maximum-pool-size")) {
                taken.add(CONTEXT.getBean(DataSource.class).getConnection());
            }
            var page = meanwhile(() -> API.get("/batteries"));

            assertUplinkAndStopWork();

            assertThat(page.join().problem(503)).contains("Try again");
        } finally {
            for (Connection each : taken) {
                each.close();
            }
        }
        API.awaitVerdict(shop.tag, "GOOD");
    }

    @Test
    void theUplinkAndStopWorkWhileStalledRequestsAskForEveryThread() throws IOException {
        URI service = URI.create(API.url());
        byte[] withoutItsBody = ("POST /api/v1/batteries HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                        + API.token() + "\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n")
                .getBytes(StandardCharsets.US_ASCII);
        List<Socket> stalled = new ArrayList<>();
        try {
            while (stalled.size() < setting("server.tomcat.threads.max")) {
                Socket socket = new Socket(service.getHost(), service.getPort());
                stalled.add(socket);
                socket.getOutputStream().write(withoutItsBody);
            }
            await().atMost(Api.TIMEOUT).until(() -> answered(stalled) == stalled.size() / 2);

            assertUplinkAndStopWork();

            assertThat(API.get("/batteries").problem(503)).contains("Stop still works");
            assertThat(API.post("/testers/" + shop.tester + "/commands", "{'type':'start'}")
                            .problem(429))
                    .contains("more requests");
        } finally {
            for (Socket each : stalled) {
                each.close();
            }
        }
        await().atMost(Api.TIMEOUT).until(() -> API.get("/batteries").status() == 200);
    }

    /** This is what 500 edge agents hold open, and six times what strangers may. */
    @Test
    void connectionsThatHaveSignedInStayOpenBeyondTheLimitOnStrangers() throws IOException {
        URI service = URI.create(API.url());
        byte[] request = ("HEAD /api/v1/edge/updates HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                        + shop.edge.token() + "\r\n\r\n")
                .getBytes(StandardCharsets.US_ASCII);
        List<Socket> open = new ArrayList<>();
        try {
            while (open.size() < 1_500) {
                Socket socket = new Socket(service.getHost(), service.getPort());
                open.add(socket);
                assertThat(statusOf(request, socket)).contains("200");
            }
            assertThat(Metrics.at(API.url() + "/actuator/prometheus", API.token())
                            .value("cellbench_connections_not_signed_in"))
                    .isLessThan(250);
            assertThat(statusOf(request, open.get(1_000))).contains("200");
        } finally {
            for (Socket each : open) {
                each.close();
            }
        }
    }

    private static String statusOf(byte[] request, Socket socket) throws IOException {
        socket.getOutputStream().write(request);
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII))
                .lines()
                .takeWhile(line -> !line.isEmpty())
                .toList()
                .get(0);
    }

    @Test
    void aWaitForAnyLockEndsInAClearMessageOnPagesAndInTheApi() throws SQLException {
        shop.send(shop.loadTest(Condition.HEALTHY, 1));
        long run = API.onlyRun(shop.tag).path("id").asLong();
        Session manager = TestUser.of(API, "manager").session();
        String held = "Other work, such as an import, is changing the same records.";

        try (HeldLocks unused = new HeldLocks(
                "SELECT FROM run JOIN battery b ON b.id = battery_id WHERE run.id = ? FOR NO KEY UPDATE", run)) {
            var edit = meanwhile(() -> API.put(
                    "/batteries/" + shop.tag, "{'site':'" + shop.site + "','chemistry':'agm','cells':6,'ratedAh':9}"));
            var voided = meanwhile(() -> API.put("/runs/" + run + "/void", "{'reason':'slip'}"));
            var page = meanwhile(() -> manager.post("/runs/" + run + "/void", Map.of("reason", "slip")));

            assertThat(edit.join().problem(409)).startsWith(held);
            assertThat(voided.join().problem(409)).startsWith(held);
            assertThat(manager.get(Session.outcome(page.join())).body()).contains(held);
        }
        assertThat(API.get("/batteries/" + shop.tag).json().path("ratedAh").asInt())
                .isEqualTo(60);
    }
}
