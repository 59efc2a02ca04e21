package org.cellbench.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.MockOidcProvider;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class SignInTest {
    private static final String START = "/oauth2/authorization/sso";

    @AfterEach
    void forgetGuesses() {
        TestService.sql("DELETE FROM sign_in_attempt");
    }

    private static String signIn(String name, String password) {
        return new Session(API.url()).signIn(name, password);
    }

    @Test
    void tenWrongPasswordsEvenAtOnceMakeTheRightOneWaitButNobodyElse() {
        TestUser ana = TestUser.of(API, "viewer");

        List<String> outcomes = IntStream.range(0, 14)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> signIn(ana.name().toUpperCase(Locale.ROOT), "guess " + i),
                        work -> new Thread(work).start()))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();
        assertThat(outcomes)
                .containsOnly("/login?error", "429")
                .filteredOn("/login?error"::equals)
                .hasSizeLessThanOrEqualTo(10);
        await().until(() -> signIn(ana.name(), "one more").equals("429"));

        assertThat(signIn(ana.name(), ana.password())).isEqualTo("429");
        assertThat(signIn("admin", TestService.PASSWORD)).isEqualTo("/");
        TestService.sql("UPDATE sign_in_attempt SET made_at = made_at - interval '16 minutes'");
        assertThat(signIn(ana.name(), ana.password())).isEqualTo("/");
    }

    @Test
    void anAddressThatTriesManyNamesIsHeldBackWhateverItClaimsToBe() {
        TestService.sql(
                "INSERT INTO sign_in_attempt (name_hash, address, made_at) SELECT n::text, '127.0.0.1', now() FROM generate_series(1, 50) n");
        Session session = new Session(API.url());
        session.readCsrf("/login");
        String csrf = session.get("/login").body().replaceFirst("(?s).*name=\"_csrf\" value=\"([^\"]+)\".*", "$1");

        HttpResponse<String> reply = session.send(
                session.form("/login", Map.of("username", "admin", "password", TestService.PASSWORD, "_csrf", csrf))
                        .header("X-Forwarded-For", "10.1.2.3"));

        assertThat(reply.statusCode()).isEqualTo(429);
        assertThat(reply.body()).contains("too many wrong passwords").doesNotContain("/alerts");
        assertThat(reply.headers().firstValue("Retry-After")).contains("900");
    }

    @Test
    void aNewPasswordEndsTheOtherSessionsAndNoSecretIsStoredAsItIs() {
        TestUser ana = TestUser.of(API, "viewer");
        Session other = new Session(API.url());
        other.signIn(ana.name(), ana.password());
        Workshop shop = new Workshop();

        ana.session().post("/account/password", Map.of("present", ana.password(), "wanted", "a longer new password"));

        assertThat(ana.session().get("/account").body()).contains("Your password is changed");
        assertThat(Session.outcome(other.get("/account"))).isEqualTo("/login");
        assertThat(signIn(ana.name(), ana.password())).isEqualTo("/login?error");
        assertThat(TestService.CONTEXT
                        .getBean(JdbcClient.class)
                        .sql(
                                "SELECT t::text FROM app_user t UNION SELECT t::text FROM api_token t UNION SELECT t::text FROM tester t UNION SELECT t::text FROM sign_in_attempt t")
                        .query(String.class)
                        .list()
                        .toString())
                .contains(ana.name(), "{bcrypt}")
                .doesNotContain("a longer new password", ana.api().token(), shop.testerPassword, shop.edge.token());
    }

    /** Returns where the browser is sent in the end. */
    private static String throughProvider(Session session, UnaryOperator<String> tamper) {
        String toProvider = session.get(START).headers().firstValue("Location").orElseThrow();
        String back = session.get(toProvider).headers().firstValue("Location").orElseThrow();
        assertThat(back).startsWith("https://cellbench.example/login/oauth2/code/sso?");
        return Session.outcome(session.get(tamper.apply(back.replace("https://cellbench.example", ""))));
    }

    private static String throughProvider(MockOidcProvider provider, Map<String, Object> claims) {
        provider.claims = new HashMap<>(Map.of("sub", "1", "email", "Bo+shop@example.org"));
        provider.claims.putAll(claims);
        Session session = new Session(API.url());
        String outcome = throughProvider(session, UnaryOperator.identity());
        assertThat(session.get("/account").statusCode()).isEqualTo(outcome.equals("/") ? 200 : 302);
        return outcome;
    }

    @Test
    void singleSignOnLetsInOnlyWhomAnAdministratorHasAddedAndTheProviderHasVouchedFor() throws Exception {
        Workshop shop = new Workshop();
        assertThat(API.post(
                                "/users",
                                Map.of(
                                        "name",
                                        "bo+shop@example.org",
                                        "role",
                                        "technician",
                                        "sites",
                                        List.of(shop.site),
                                        "singleSignOn",
                                        true))
                        .json()
                        .path("password")
                        .isNull())
                .isTrue();
        API.post("/users", "{'name':'local@example.org'}").json();
        assertThat(Session.outcome(new Session(API.url()).get(START)))
                .as("the provider is away")
                .isEqualTo("/login?provider");

        try (MockOidcProvider provider = new MockOidcProvider(TestService.PROVIDER_PORT)) {
            assertThat(throughProvider(provider, Map.of("email_verified", false)))
                    .isEqualTo("/login?unknown");
            assertThat(throughProvider(provider, Map.of("email", "nobody@example.org")))
                    .isEqualTo("/login?unknown");
            assertThat(throughProvider(provider, Map.of("email", "local@example.org")))
                    .as("a user with a password")
                    .isEqualTo("/login?unknown");
            for (Map<String, Object> flaw : List.<Map<String, Object>>of(
                    Map.of("aud", "another client"),
                    Map.of("iss", "https://other.example"),
                    Map.of("nonce", "old"),
                    Map.of("exp", Instant.now().getEpochSecond() - 600))) {
                assertThat(throughProvider(provider, flaw)).as("%s", flaw).isEqualTo("/login?provider");
            }
            provider.forges = true;
            assertThat(throughProvider(provider, Map.of())).isEqualTo("/login?provider");
            provider.forges = false;
            assertThat(throughProvider(new Session(API.url()), back -> back + "x"))
                    .as("another state")
                    .isEqualTo("/login?provider");

            Session elsewhere = new Session(API.url());
            elsewhere.get(START);
            TestService.sql("DELETE FROM spring_session WHERE principal_name IS NULL");
            String answer = elsewhere
                    .get(new Session(API.url())
                            .get(START)
                            .headers()
                            .firstValue("Location")
                            .orElseThrow())
                    .headers()
                    .firstValue("Location")
                    .orElseThrow();
            assertThat(Session.outcome(elsewhere.get(answer.replace("https://cellbench.example", ""))))
                    .as("the answer to another browser's request")
                    .isEqualTo("/login?provider");
            assertThat(Metrics.at(API.url() + "/actuator/prometheus", API.token())
                            .value("cellbench_anonymous_sessions"))
                    .isZero();

            Session session = new Session(API.url());
            assertThat(throughProvider(session, UnaryOperator.identity())).isEqualTo("/");
            assertThat(session.get("/account").body())
                    .contains("bo+shop@example.org", "Technician", shop.site)
                    .doesNotContain("Present password");
            assertThat(session.get("/setup").statusCode()).isEqualTo(403);
            assertThat(session.get("/exports/sites.csv").body())
                    .contains(shop.site)
                    .doesNotContain("main");

            Session returning = new Session(API.url());
            returning.send(
                    returning.form("/add-battery", Map.of("_csrf", "of-an-earlier-session", "tag", "TYPED-BEFORE")));
            assertThat(throughProvider(returning, UnaryOperator.identity())).isEqualTo("/add-battery");
            assertThat(returning.get("/add-battery").body()).contains("TYPED-BEFORE");

            assertThat(throughProvider(provider, Map.of("sub", "2")))
                    .as("the address, given to someone else")
                    .isEqualTo("/login?unknown");
            assertThat(signIn("bo+shop@example.org", "")).isEqualTo("/login?error");

            API.send("DELETE", "/users/bo+shop@example.org", "").ok();
            assertThat(Session.outcome(session.get("/account"))).isEqualTo("/login");
        }
    }
}
