package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.GreenMailUtil;
import com.icegreen.greenmail.util.ServerSetup;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.MockOidcProvider;
import org.cellbench.service.testing.Ports;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Two replicas that start together on one empty database, behind HAProxy. The tests that kill one come last. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReplicaTest {
    private static final int BROWSERS = 0;
    private static final int EDGES = TestCluster.EDGES_REPLICA;
    private static final String WAITING_FOR_LOCKS =
            "pg_stat_activity WHERE wait_event IN ('relation', 'transactionid')";

    private static GreenMail smtp;
    private static FaultyLink mailLink;
    private static MockOidcProvider provider;
    private static TestCluster cluster;
    private static TestUser manager;
    private static Browser browser;

    @BeforeAll
    static void build(@TempDir Path scratch) throws Exception {
        // GreenMail's thread dies of a letter that is broken off, which would fail whatever wait is under way.
        Awaitility.doNotCatchUncaughtExceptionsByDefault();
        smtp = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());
        smtp.start();
        smtp.setUser("bench@example.org", "bench", "secret of the bench");
        mailLink = new FaultyLink(smtp.getSmtp().getPort());
        int providerPort = Ports.free();
        provider = new MockOidcProvider(providerPort);
        cluster = TestCluster.replicated(
                scratch,
                Map.ofEntries(
                        Map.entry("CELLBENCH_MAIL_HOST", "127.0.0.1"),
                        Map.entry("CELLBENCH_MAIL_PORT", String.valueOf(mailLink.port())),
                        Map.entry("CELLBENCH_MAIL_SECURITY", "none"),
                        Map.entry("CELLBENCH_MAIL_USER", "bench"),
                        Map.entry("CELLBENCH_MAIL_PASSWORD", "secret of the bench"),
                        Map.entry("CELLBENCH_MAIL_FROM", "bench@example.org"),
                        Map.entry("CELLBENCH_MAIL_RETRY_AFTER", "1s"),
                        Map.entry("CELLBENCH_ALERTS_SWEEP_PERIOD", "500ms"),
                        Map.entry("CELLBENCH_OIDC_ISSUER", "http://127.0.0.1:" + providerPort),
                        Map.entry("CELLBENCH_OIDC_CLIENT_ID", MockOidcProvider.CLIENT_ID),
                        Map.entry("CELLBENCH_OIDC_CLIENT_SECRET", MockOidcProvider.CLIENT_SECRET)));
        cluster.proxy.awaitAll();
        // One for each run, which spares the wait for a cool-down.
        cluster.addTesters(2, new Random(1));
        manager = TestUser.of(cluster.api, "manager");
        browser = new Browser(cluster.proxy.preferring(BROWSERS));
        browser.open(cluster.proxy.preferring(EDGES) + "/bench");
        browser.signIn(manager.name(), manager.password());
        browser.awaitText("#board", "t1");
    }

    @AfterAll
    static void dismantle() throws Exception {
        try (AutoCloseable mail = smtp::stop;
                FaultyLink link = mailLink;
                MockOidcProvider signOn = provider;
                TestCluster all = cluster;
                Browser chromium = browser) {
            Awaitility.catchUncaughtExceptionsByDefault();
        }
    }

    @Test
    @Order(1)
    void theDatabaseIsInstalledOnce() {
        assertThat(List.of(
                        cluster.count("app_user WHERE role = 'ADMINISTRATOR'"),
                        cluster.count("site"),
                        cluster.count("edge")))
                .containsOnly(1L);
    }

    @Test
    @Order(2)
    void aSignInAFormAndItsNoticeHoldOnEitherReplica() {
        // Cookies know no ports, so one session serves for all of the proxy's.
        Session session = new Session(cluster.proxy.preferring(0));
        String other = cluster.proxy.preferring(1);
        assertThat(session.signIn(manager.name(), manager.password())).isEqualTo("/");

        HttpResponse<String> posted =
                session.post(other + "/setup/mail", Map.of("address", "ana", "site", "", "language", "en"));
        HttpResponse<String> shown = session.get(Session.outcome(posted));
        assertThat(replicasThatGave(posted, shown)).containsExactly("1", "0");
        assertThat(shown.body()).contains("must be one e-mail address");
        assertThat(session.get(other + "/setup/mail").body())
                .contains("Add a recipient")
                .doesNotContain("must be one e-mail address");

        session.post(other + "/logout", Map.of());
        assertThat(Session.outcome(session.get("/"))).isEqualTo("/login");
    }

    @Test
    @Order(2)
    void aFileUploadedToOneReplicaIsSavedByTheOther() {
        Session session = new Session(cluster.proxy.preferring(0));
        session.signIn(manager.name(), manager.password());

        HttpResponse<String> uploaded =
                session.upload("/inventory?site=workshop", "tag,chemistry,cells,ratedAh\nUPLOADED,agm,6,70\n");
        HttpResponse<String> saved = session.post(cluster.proxy.preferring(1) + Session.outcome(uploaded), Map.of());

        assertThat(replicasThatGave(uploaded, saved)).containsExactly("0", "1");
        assertThat(cluster.api.get("/batteries/UPLOADED").json().path("ratedAh").asInt())
                .isEqualTo(70);
    }

    @Test
    @Order(3)
    void aSingleSignOnBegunOnOneReplicaEndsOnTheOther() {
        cluster.api
                .post("/users", "{'name':'bo@example.org','singleSignOn':true}")
                .json();
        provider.claims = Map.of("sub", "1", "email", "bo@example.org");
        Session session = new Session(cluster.proxy.inTurn());

        HttpResponse<String> begun = session.get("/oauth2/authorization/sso");
        HttpResponse<String> ended = session.get(location(session.get(location(begun))));

        assertThat(ended.headers().firstValue(Haproxy.REPLICA_HEADER))
                .isNotEqualTo(begun.headers().firstValue(Haproxy.REPLICA_HEADER));
        assertThat(session.get("/account").body()).contains("bo@example.org");
    }

    private static Stream<String> replicasThatGave(HttpResponse<?>... replies) {
        return Stream.of(replies).flatMap(reply -> reply.headers().allValues(Haproxy.REPLICA_HEADER).stream());
    }

    private static String location(HttpResponse<?> reply) {
        return reply.headers().firstValue("Location").orElseThrow();
    }

    @Test
    @Order(4)
    void wrongPasswordsAreCountedAcrossReplicas() {
        List<String> outcomes = IntStream.range(0, 11)
                .mapToObj(guess -> new Session(cluster.proxy.preferring(guess % 2)).signIn("nobody", "wrong"))
                .toList();

        assertThat(outcomes.subList(0, 10)).containsOnly("/login?error");
        assertThat(outcomes.get(10)).isEqualTo("429");
    }

    @Test
    @Order(4)
    void anEdgeAgentsRevokedTokenFailsOnBothReplicas() {
        Workshop shop = new Workshop(cluster.api, "revoked");
        List<Api> replicas = Stream.of(BROWSERS, EDGES)
                .map(replica -> new Api(cluster.proxy.preferring(replica), shop.edge.token()))
                .toList();
        replicas.forEach(replica -> replica.get("/edge/credentials").ok());

        new Api(replicas.get(0).url(), cluster.api.token())
                .send("DELETE", "/edges/" + shop.edgeId + "/token", "")
                .ok();

        assertThat(replicas.get(0).get("/edge/credentials").status()).isEqualTo(401);
        awaitThat(() -> replicas.get(1).get("/edge/credentials").status() == 401);
    }

    @Test
    @Order(5)
    void withBothSweepingEachAlertIsRaisedOnceAndMailedOnceToEach() {
        Workshop shop = new Workshop(cluster.api, "busy");
        List<Reader> readers = Stream.of("ana", "bo", "cy", "di")
                .map(name -> new Reader(shop, name))
                .toList();

        for (int channel = 0; channel < 3; channel++) {
            soundAlarm(shop, channel);
            for (Reader reader : readers) {
                reader.awaitLetterAbout(channel);
            }
        }

        readers.forEach(reader -> reader.assertToldOnceOf(0, 1, 2));
        assertThat(cluster.api.items("/alerts?kind=tester_fault&state=all&site=busy"))
                .hasSize(4);
    }

    @Test
    @Order(6)
    void ofTwoReplicasThatComeToSendTheSameLetterOnlyOneDoes() throws Exception {
        Reader reader = new Reader(new Workshop(cluster.api, "rivals"), "eva");
        try (Connection held = cluster.holdTable("letter_in_doubt")) {
            soundAlarm(reader.shop, 0);
            awaitThat(() -> cluster.count(WAITING_FOR_LOCKS) == 1);
            // As when the link that holds a replica's lock is lost.
            assertThat(cluster.count("(SELECT pg_terminate_backend(pid) AS ended FROM " + reader.lock()
                            + ") AS holder WHERE ended"))
                    .isOne();
            awaitThat(() -> cluster.count(WAITING_FOR_LOCKS) == 2);
        }

        reader.assertToldOnceOf(0);
    }

    @Test
    @Order(7)
    void aRunIsStartedWatchedAndStoppedOnOneReplicaWhileItsEdgeAgentIsOnTheOther() throws Exception {
        double storedByBrowsers = cluster.serviceMetric(BROWSERS, "samples_total");
        start(cluster.testers.get(1), "capacity_test");
        browser.retrying(() -> assertThat(browser.curvePoints()).isPositive());

        awaitLiveUpdatesByStream();
        assertThat(cluster.serviceMetric(BROWSERS, "live_streams")).isPositive();
        assertThat(cluster.serviceMetric(EDGES, "live_streams")).isZero();
        browser.screenshot("replicas-live");
        browser.click("#stop");

        browser.awaitText("#ending", "STOPPED");
        assertThat(cluster.serviceMetric(BROWSERS, "samples_total")).isEqualTo(storedByBrowsers);
        assertThat(cluster.serviceMetric(EDGES, "samples_total")).isPositive();
    }

    @Test
    @Order(8)
    void aPageWhoseStreamWasRefusedAsksAgain() throws Exception {
        browser.open("/account");
        awaitThat(() -> cluster.serviceMetric(BROWSERS, "live_streams") == 0);
        Session otherTabs = new Session(cluster.proxy.preferring(BROWSERS));
        otherTabs.signIn(manager.name(), manager.password());
        List<HttpResponse<InputStream>> allAllowed = IntStream.range(0, 50)
                .mapToObj(tab -> otherTabs.open("/live/testers/t1"))
                .toList();

        String refusals = "refusals_total{reason=\"too_many\"}";
        double refusedBefore = cluster.serviceMetric(BROWSERS, refusals);
        browser.open("/bench/t1");
        awaitThat(() -> cluster.serviceMetric(BROWSERS, refusals) > refusedBefore);
        for (HttpResponse<InputStream> stream : allAllowed) {
            stream.body().close();
        }

        awaitLiveUpdatesByStream();
    }

    @Test
    @Order(9)
    void aRunWhoseReplicaIsKilledInMidCommitLosesNothing() throws Exception {
        start(cluster.testers.get(0), "load_test");
        browser.awaitText(".phase", "Under load");
        browser.retrying(() -> assertThat(browser.curvePoints()).isPositive());
        double storedByBrowsers = cluster.serviceMetric(BROWSERS, "samples_total");
        try (Connection held = cluster.holdSamples()) {
            awaitThat(() -> cluster.count(WAITING_FOR_LOCKS + " AND application_name = '" + EDGES + "'") > 0);
            cluster.killReplica(EDGES);
        }
        awaitThat(() -> cluster.serviceMetric(BROWSERS, "samples_total") > storedByBrowsers);

        browser.awaitText("#verdict", "GOOD");
        browser.screenshot("replicas-verdict");
        awaitThat(() -> cluster.testers.stream().allMatch(RecordingTester::isDone)
                && cluster.edgeMetric("backlog_messages") == 0);
        DeliveryCheck delivery = DeliveryCheck.of(cluster, new HashSet<>());
        assertThat(delivery.discrepancies()).isEmpty();
        assertThat(delivery.loadTests()).isOne();
    }

    @Test
    @Order(10)
    void aLetterWhoseReplicaIsKilledJustBeforeItsEndIsSentByTheOther() throws Exception {
        cluster.restartReplica(EDGES);
        Reader reader = new Reader(new Workshop(cluster.api, "before"), "flo");
        int sender;
        try (Connection held = cluster.holdTable("letter_in_doubt")) {
            soundAlarm(reader.shop, 0);
            awaitThat(() -> cluster.count(WAITING_FOR_LOCKS) == 1);
            sender = reader.replicaThatWrites();
            cluster.killReplica(sender);
            assertThat(reader.letters()).isEmpty();
        }
        cluster.restartReplica(sender);

        reader.assertToldOnceOf(0);
        assertThat(cluster.count("letter_in_doubt WHERE body LIKE '%channel 0%'"))
                .isZero();
    }

    @Test
    @Order(11)
    void aLetterWhoseReplicaIsKilledJustAfterItsEndIsNotSentAgainAndABrowserThereCarriesOn() throws Exception {
        Reader reader = new Reader(new Workshop(cluster.api, "after"), "gil");
        mailLink.become(FaultyLink.State.SWALLOWING_MAIL_RECEIPTS);
        soundAlarm(reader.shop, 0);
        reader.awaitLetterAbout(0);
        int sender = reader.replicaThatWrites();
        String url = cluster.proxy.preferring(sender);
        browser.open(url + "/bench/t1");
        awaitThat(() -> cluster.serviceMetric(sender, "live_streams") > 0);

        cluster.killReplica(sender);
        mailLink.become(FaultyLink.State.SOUND);

        awaitLiveUpdatesByStream();
        reader.assertToldOnceOf(0);
        browser.open(url + "/setup/mail");
        browser.click("#in-doubt summary");
        assertThat(browser.text("#in-doubt"))
                .containsOnlyOnce("gil@example.org")
                .contains("channel 0");
        browser.screenshot("replicas-mail-in-doubt");
    }

    private static void start(RecordingTester tester, String job) {
        awaitThat(() ->
                cluster.api.get("/testers/" + tester.id).json().path("online").asBoolean());
        browser.open("/bench/" + tester.id + "?tag=" + tester.id + "&job=" + job);
        browser.click("#clamped");
        tester.expectCommandedRun();
        browser.click("#start");
    }

    /** Holds the page's own poll back from now on, and waits for more fetches than opening a stream would cause. */
    private static void awaitLiveUpdatesByStream() {
        browser.script("""
                window.seen = {pollsHeldBack: 0, updates: 0};
                document.addEventListener('htmx:confirm', (event) => {
                  if (event.detail.elt.id === 'poller' && event.detail.triggeringEvent?.type !== 'nudged') {
                    event.preventDefault();
                    seen.pollsHeldBack++;
                  }
                });
                document.addEventListener('htmx:afterRequest', ({detail}) => {
                  seen.updates += seen.pollsHeldBack > 0 && detail.elt.id === 'poller' && detail.successful ? 1 : 0;
                });""");
        browser.retrying(
                () -> assertThat((Long) browser.script("return seen.updates")).isGreaterThan(2));
    }

    private static void soundAlarm(Workshop shop, int channel) {
        shop.status(
                0, "{'online':true,'channels':[{'channel':" + channel + ",'phase':'alarm','fault':'relay_welded'}]}");
    }

    private static void awaitThat(Callable<Boolean> condition) {
        await().atMost(Api.TIMEOUT).until(condition);
    }

    /** Someone who gets the alerts of one site. */
    private static final class Reader {
        private static final int LAST_CHANNEL = 3;

        final Workshop shop;
        private final String address;
        private final long id;

        Reader(Workshop shop, String name) {
            this.shop = shop;
            address = name + "@example.org";
            id = cluster.api
                    .post("/recipients", Map.of("address", address, "site", shop.site, "digest", false))
                    .json()
                    .path("id")
                    .asLong();
        }

        /** GreenMail's own search fails if a mail arrives while it runs, so this filters a copy. */
        List<String> letters() {
            return Stream.of(smtp.getReceivedMessages())
                    .filter(mail -> GreenMailUtil.getHeaders(mail).contains("To: " + address))
                    .map(GreenMailUtil::getBody)
                    .toList();
        }

        /** Held by a replica while it writes to them. */
        String lock() {
            return "pg_locks JOIN pg_stat_activity USING (pid) WHERE locktype = 'advisory' AND objsubid = 2 AND objid = "
                    + id;
        }

        int replicaThatWrites() {
            assertThat(cluster.count(lock())).isOne();
            return (int) cluster.count(lock() + " AND application_name = '1'");
        }

        void awaitLetterAbout(int channel) {
            awaitThat(() -> String.join("", letters()).contains("channel " + channel));
        }

        /** Letters go in order, so once that of a later alarm is in, no second one of these is still to come. */
        void assertToldOnceOf(int... channels) {
            IntStream.of(channels).forEach(this::awaitLetterAbout);
            soundAlarm(shop, LAST_CHANNEL);
            awaitLetterAbout(LAST_CHANNEL);
            for (int channel : channels) {
                assertThat(letters())
                        .filteredOn(letter -> letter.contains("channel " + channel))
                        .as("letters to %s about channel %d", address, channel)
                        .hasSize(1);
            }
        }
    }
}
