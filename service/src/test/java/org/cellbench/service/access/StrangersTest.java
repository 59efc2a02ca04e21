package org.cellbench.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.Map;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the service stores for someone who has not signed in. */
class StrangersTest {
    @BeforeEach
    @AfterEach
    void forgetStrangers() {
        TestService.sql("DELETE FROM spring_session WHERE principal_name IS NULL");
    }

    private static double metric(String name) {
        return Metrics.at(API.url() + "/actuator/prometheus", API.token()).value(name);
    }

    private static String sendStaleForm(Session session) {
        return Session.outcome(session.send(session.form("/add-battery", Map.of("_csrf", "old", "tag", "WAITED"))));
    }

    @Test
    void noSessionIsStoredBeforeASignInAndItStillLeadsToThePageThatWasWanted() {
        TestUser ana = TestUser.of(API, "viewer");
        Session session = new Session(API.url());

        assertThat(Session.outcome(session.get("/batteries?q=a%2Fb"))).isEqualTo("/login");
        session.send(session.request("/favicon.ico").header("Accept", "image/*"));
        session.send(session.request("/bench").header("HX-Request", "true"));
        session.get("/runs?q=" + "x".repeat(7_000));
        session.get("/assets/missing.css");
        assertThat(session.signIn(ana.name(), "a slip")).isEqualTo("/login?error");
        assertThat(metric("cellbench_anonymous_sessions")).isZero();

        assertThat(session.signIn(ana.name(), ana.password())).isEqualTo("/batteries?q=a%2Fb");
        assertThat(session.signIn(ana.name(), ana.password()))
                .as("the next time")
                .isEqualTo("/");
    }

    @Test
    void aSignInFormWithAnotherBrowsersTokenIsNotTaken() {
        Session other = new Session(API.url());
        String token = other.page("/login").replaceFirst("(?s).*name=\"_csrf\" value=\"([^\"]+)\".*", "$1");
        Map<String, String> form = Map.of("username", "admin", "password", TestService.PASSWORD, "_csrf", token);
        Session session = new Session(API.url());
        session.page("/login");

        assertThat(Session.outcome(session.send(session.form("/login", form)))).isEqualTo("/login?stale");
        assertThat(Session.outcome(other.send(other.form("/login", form)))).isEqualTo("/");
    }

    @Test
    void aFloodOfFormsNeitherPushesOutOneThatWaitsNorKeepsAnyoneFromSigningIn() {
        TestUser ana = TestUser.of(API, "technician");
        Session early = new Session(API.url());
        Session late = new Session(API.url());
        assertThat(sendStaleForm(early)).isEqualTo("/login?expired");
        TestService.sql("""
                INSERT INTO spring_session SELECT gen_random_uuid(), gen_random_uuid(), creation_time, last_access_time,
                    max_inactive_interval, expiry_time
                FROM spring_session, generate_series(1, 198) WHERE principal_name IS NULL""");
        assertThat(sendStaleForm(new Session(API.url()))).isEqualTo("/login?expired");

        assertThat(sendStaleForm(late)).isEqualTo("/login?notKept");
        assertThat(late.page("/login?notKept")).contains("no room to keep it");
        assertThat(metric("cellbench_anonymous_sessions")).isEqualTo(200);
        assertThat(metric("cellbench_refusals_total{reason=\"form_not_kept")).isPositive();
        assertThat(late.signIn(ana.name(), ana.password())).isEqualTo("/");
        assertThat(early.signIn(ana.name(), ana.password())).isEqualTo("/add-battery");
        assertThat(early.page("/add-battery")).contains("WAITED");

        sendStaleForm(new Session(API.url()));
        TestService.sql(
                "UPDATE spring_session SET creation_time = creation_time - 901000 WHERE principal_name IS NULL");
        assertThat(sendStaleForm(new Session(API.url()))).isEqualTo("/login?expired");
        assertThat(metric("cellbench_anonymous_sessions")).isEqualTo(1);
    }
}
