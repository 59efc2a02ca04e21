package org.cellbench.service.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;
import static org.cellbench.service.testing.TestService.CONTEXT;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Receiver;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Webhooks from their setup to a receiver on the loopback address. Each new battery makes one event. */
class WebhookTest {
    private final TestFleet fleet = new TestFleet();
    private final String site = fleet.shop.site;
    private final List<Long> added = new ArrayList<>();
    private final Receiver receiver;
    private final long id;
    private final String path;
    private final String secret;

    WebhookTest() throws IOException {
        receiver = new Receiver();
        JsonNode webhook = add(receiver.url() + "?token=hush").json();
        id = webhook.path("id").asLong();
        path = "/webhooks/" + id;
        secret = webhook.path("secret").asString();
    }

    private Api.Reply add(String url) {
        Api.Reply reply = API.post("/webhooks", Map.of("name", "<b>" + site, "url", url, "site", site));
        if (reply.status() == 201) {
            added.add(reply.json().path("id").asLong());
        }
        return reply;
    }

    @AfterEach
    void removeAll() {
        added.forEach(each -> API.send("DELETE", "/webhooks/" + each, "").ok());
        receiver.close();
    }

    private List<String> received() {
        return receiver.requests().stream()
                .map(request -> request.json().path("battery").asString().replace(site + "-", ""))
                .toList();
    }

    private void addBatteries(String... names) {
        for (String name : names) {
            fleet.add(name);
            API.get("/events?limit=1").ok();
        }
    }

    private void awaitState(String state) {
        await().atMost(Api.TIMEOUT)
                .untilAsserted(
                        () -> assertThat(API.get(path).json().path("state").asString())
                                .isEqualTo(state));
    }

    private void awaitAllDelivered() {
        List<JsonNode> events = API.items("/events?site=" + site);
        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(API.get(path).json().path("lastEventId"))
                        .isEqualTo(events.get(events.size() - 1).path("id")));
    }

    private static void assertSigned(Receiver.Request request, String secret) {
        long unixS = Long.parseLong(request.headers().getFirst("webhook-timestamp"));
        assertThat(Instant.ofEpochSecond(unixS)).isBetween(TestFleet.daysAgo(1), Instant.now());
        assertThat(request.headers().getFirst("Content-Type")).isEqualTo("application/json");
        assertThat(request.headers().getFirst("webhook-signature"))
                .isEqualTo(WebhookSigning.signature(
                        secret,
                        request.headers().getFirst("webhook-id"),
                        unixS,
                        request.body().getBytes(UTF_8)));
    }

    @Test
    void itGetsWhatTheLogHoldsOfItsSiteSignedAndInOrder() {
        new TestFleet().add("elsewhere");
        String tag = fleet.add("a", Map.of("asset", "Caminhão Ж"));
        fleet.typeCca(tag, 0, 200);
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");

        awaitAllDelivered();

        assertThat(receiver.requests())
                .extracting(Receiver.Request::json)
                .hasSizeGreaterThan(2)
                .isEqualTo(API.items("/events?site=" + site));
        assertThat(receiver.requests()).allSatisfy(request -> {
            assertSigned(request, secret);
            assertThat(request.path()).isEqualTo("/hook?token=hush");
            assertThat(request.headers().getFirst("webhook-id"))
                    .isEqualTo("event_" + request.json().path("id"));
        });
        assertThat(API.items(path + "/deliveries"))
                .hasSameSizeAs(receiver.requests())
                .allMatch(delivery -> delivery.path("outcome").asString().equals("delivered"));
    }

    @Test
    void aFailedEventIsTriedAgainUnderItsIdAndLaterOnesWait() {
        receiver.answer(500);
        addBatteries("a", "b");
        List<Receiver.Request> tries = receiver.awaitRequests(2);
        assertThat(received()).containsOnly("a");
        assertThat(tries.get(1).headers().getFirst("webhook-id"))
                .isEqualTo(tries.get(0).headers().getFirst("webhook-id"));
        await().atMost(Api.TIMEOUT)
                .until(() -> Metrics.at(API.url() + "/actuator/prometheus", API.token())
                                .value("cellbench_webhooks_failing")
                        == 1);

        receiver.answer(200);
        awaitAllDelivered();

        assertThat(received()).endsWith("a", "b").containsOnlyOnce("b");
        assertThat(API.items(path + "/deliveries"))
                .extracting(each -> each.path("attempt") + " " + each.path("status"))
                .startsWith("1 200", (received().size() - 1) + " 200")
                .endsWith("2 500", "1 500");
        assertThat(API.get(path).json().path("failures").asInt()).isZero();
    }

    @Test
    void anEventThatTheReceiverNeverTakesCanBeSkipped() {
        assertThat(API.post(path + "/skip", "").problem(409)).contains("No event is failing");
        receiver.answer(exchange -> {
            exchange.getResponseHeaders().add("Retry-After", "3600");
            exchange.sendResponseHeaders(400, -1);
        });
        addBatteries("a", "b");
        await().atMost(Api.TIMEOUT)
                .until(() -> API.get(path).json().path("failures").asInt() == 1);
        receiver.answer(200);

        API.post(path + "/skip", "").ok();

        awaitAllDelivered();
        assertThat(received()).containsExactly("a", "b");
    }

    @Test
    void aReceiverThatHangsDelaysNoOtherHoldsNoConnectionAndGetsNothingFromASecondSender() throws IOException {
        CountDownLatch answer = new CountDownLatch(1);
        receiver.answer(exchange -> {
            answer.await();
            exchange.sendResponseHeaders(200, -1);
        });
        // These are more than the pool has connections.
        int hanging = 13;
        for (int more = 1; more < hanging; more++) {
            add(receiver.url()).ok();
        }
        try (Receiver quick = new Receiver()) {
            add(quick.url()).ok();
            addBatteries("a");
            receiver.awaitRequests(hanging);
            addBatteries("b");
            assertThat(quick.awaitRequests(2)).hasSize(2);

            // This is what another replica's dispatcher would do.
            CONTEXT.getBean(WebhookSender.class).sendWaiting(id, () -> true);
            assertThat(received()).hasSize(hanging).containsOnly("a");
        }
        answer.countDown();
        awaitAllDelivered();
        assertThat(receiver.requests())
                .filteredOn(request -> request.path().contains("hush"))
                .hasSize(2);
    }

    @Test
    void theLeaseOfADeadReplicaRunsOut() {
        TestService.sql(
                "UPDATE webhook SET lease = gen_random_uuid(), leased_until = now() + interval '1 hour' WHERE id = ?",
                id);
        addBatteries("a");
        CONTEXT.getBean(WebhookSender.class).sendWaiting(id, () -> true);
        assertThat(received()).isEmpty();

        TestService.sql("UPDATE webhook SET leased_until = now() WHERE id = ?", id);

        awaitAllDelivered();
        assertThat(received()).containsExactly("a");
    }

    @Test
    void aReceiverThatSaysGoneIsLeftAloneAndMissesNothingAtItsNewUrl() throws IOException {
        receiver.answer(410);
        addBatteries("a");
        awaitState("gone");

        try (Receiver moved = new Receiver()) {
            API.put(path + "/url", "{'url':'" + moved.url() + "'}").ok();
            API.post(path + "/resume", "").ok();
            awaitAllDelivered();
            assertThat(moved.requests())
                    .extracting(Receiver.Request::body)
                    .containsExactly(receiver.requests().get(0).body());
        }
        assertThat(received()).containsExactly("a");
    }

    @Test
    void aWebhookThatHasLostEventsStopsUntilSomeoneHasSeenThat() {
        API.post(path + "/pause", "").ok();
        addBatteries("lost");
        TestService.sql("UPDATE event_log SET at = at - interval '31 days'");
        addBatteries("kept");
        await().atMost(Api.TIMEOUT)
                .until(() -> API.items("/events?site=" + site).size() == 1);

        API.post(path + "/resume", "").ok();
        awaitState("behind");
        assertThat(received()).isEmpty();

        API.post(path + "/resume", "").ok();
        awaitAllDelivered();
        assertThat(received()).containsExactly("kept");
    }

    @Test
    void aTestIsSignedWithTheNewestSecretAndOnlyTheLatestDeliveriesAreKept() {
        TestService.sql("""
                INSERT INTO webhook_delivery (webhook_id, sent_at, type, attempt, outcome, duration_ms)
                SELECT ?, now(), 'old', 1, 'TIMED_OUT', 1 FROM generate_series(1, 1000)""", id);
        String next = API.post(path + "/secret", "").json().path("secret").asString();
        receiver.answer(401);

        assertThat(API.post(path + "/test", "").json().path("text").asString()).isEqualTo("The receiver answered 401.");

        assertThat(next).isNotEqualTo(secret).matches("whsec_[A-Za-z0-9+/]{43}=");
        assertSigned(receiver.requests().get(0), next);
        assertThat(receiver.requests().get(0).json().path("type").asString()).isEqualTo("test.sent");
        assertThat(API.allItems(path + "/deliveries"))
                .hasSize(1_000)
                .first()
                .matches(delivery -> delivery.path("status").asInt() == 401);
        assertThat(API.get(path).json().path("failures").asInt()).isZero();
    }

    @Test
    void theAuditTrailHasEachChangeButNoSecretAndNoListHasTheSecret() {
        List.of("/pause", "/resume", "/secret")
                .forEach(action -> API.post(path + action, "").ok());
        Session admin = TestUser.of(API, "administrator", site).session();

        assertThat(List.of(
                        API.get("/webhooks").ok(),
                        API.get(path).ok(),
                        admin.page("/setup" + path),
                        admin.page("/setup/webhooks")))
                .allSatisfy(text -> assertThat(text).contains(site).doesNotContain("whsec_"));
        assertThat(admin.page("/setup" + path)).doesNotContain("<b>" + site);
        assertThat(fleet.values("/audit?thing=webhook", "action"))
                .containsExactly("new_secret", "started", "stopped", "added");
        assertThat(API.get("/audit?thing=webhook").ok()).doesNotContain("whsec_", "hush");
    }

    @Test
    void aFormShowsItsSecretOnce() {
        Session admin = TestUser.of(API, "administrator").session();

        assertThat(admin.post("/setup" + path + "/secret", Map.of()).body()).contains("whsec_");
        assertThat(admin.post("/setup" + path + "/secret", Map.of()).body()).doesNotContain("whsec_");
    }

    @Test
    void anAdministratorOfOneSiteCannotSubscribeToOthers() {
        Api local = TestUser.of(API, "administrator", site).api();

        local.post("/webhooks", Map.of("url", receiver.url())).problem(400);
        local.post("/webhooks", Map.of("url", receiver.url(), "site", "main")).problem(400);

        assertThat(local.items("/webhooks")).hasSize(1);
    }

    @Test
    void anAddressThatIsNotAllowedAndOneWebhookTooManyAreRefused() {
        API.post(path + "/pause", "").ok();
        assertThat(API.put(path + "/url", "{'url':'" + receiver.url().replace("127.0.0.1", "[::1]") + "'}")
                        .problem(400))
                .contains("CELLBENCH_WEBHOOKS_ALLOWED_NETWORKS");
        for (int count = API.items("/webhooks").size(); count < Webhooks.MAX_COUNT; count++) {
            add(receiver.url()).ok();
        }

        assertThat(add(receiver.url()).problem(409)).contains("at most 20");
    }
}
