package org.cellbench.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Reloading a page that shows a new secret sends its form again, exactly as it was. */
class NewSecretTest {
    private static final String SHOWN = "class=\"secret\">";

    private static List<String> column(String query) {
        return TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql(query)
                .query(String.class)
                .list();
    }

    private static List<String> secretsInForce() {
        return column("""
                SELECT password_hash FROM app_user UNION ALL SELECT hash FROM api_token
                UNION ALL SELECT password_hash FROM tester ORDER BY 1""");
    }

    @Test
    void aReloadMakesNoOtherSecretAndAFreshPageDoes() {
        Workshop shop = new Workshop();
        Session admin = TestUser.of(API, "administrator").session();
        Map<String, Map<String, String>> forms = Map.of(
                "/account/tokens",
                Map.of("label", "Reloaded"),
                "/setup/users",
                Map.of("name", "reloaded", "role", "viewer", "sites", shop.site),
                "/setup/users/" + TestUser.of(API, "viewer").name() + "/password",
                Map.of(),
                "/setup/testers",
                Map.of("id", "reloaded", "name", "", "site", shop.site),
                "/setup/testers/" + shop.tester + "/password",
                Map.of(),
                "/setup/edges",
                Map.of("name", "Reloaded", "site", shop.site),
                "/setup/edges/" + shop.edgeId + "/token",
                Map.of());

        forms.forEach((path, fields) -> {
            String page = admin.post(path, fields).body();
            assertThat(page).as(path).contains(SHOWN);
            String secret = page.replaceFirst("(?s).*" + SHOWN + "(\\w+)<.*", "$1");
            List<String> made = secretsInForce();

            String reloaded = admin.post(path, fields).body();
            assertThat(secretsInForce()).as(path).isEqualTo(made);
            assertThat(reloaded).as(path).contains("no other was made").doesNotContain(SHOWN, secret);
            assertThat(column("SELECT encode(attribute_bytes, 'escape') FROM spring_session_attributes"))
                    .noneMatch(attribute -> attribute.contains(secret));
        });

        admin.readCsrf("/setup");
        assertThat(admin.post("/setup/testers/" + shop.tester + "/password", Map.of())
                        .body())
                .contains(SHOWN);
    }

    @Test
    void aFormSentSeveralTimesAtOnceMakesOne() {
        TestUser ana = TestUser.of(API, "viewer");

        List<CompletableFuture<HttpResponse<String>>> sent = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> ana.session().post("/account/tokens", Map.of("label", "Twice")),
                        work -> new Thread(work).start()))
                .limit(3)
                .toList();

        assertThat(sent.stream().map(reply -> reply.join().body().contains(SHOWN)))
                .containsExactlyInAnyOrder(true, false, false);
    }

    @Test
    void aFormThatWasRefusedHasNotBeenUsedUp() {
        Session admin = TestUser.of(API, "administrator").session();
        Map<String, String> tester = Map.of("id", "waits-for-its-site", "name", "", "site", "added-later");
        assertThat(admin.post("/setup/testers", tester).body()).doesNotContain(SHOWN);

        new Workshop(API, "added-later");

        assertThat(admin.post("/setup/testers", tester).body()).contains(SHOWN);
    }
}
