package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;
import static org.cellbench.service.testing.TestService.CONTEXT;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.service.web.OpenResponses;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A live stream would end by itself after two minutes, so the timeout must be shorter. */
@Timeout(60)
class OpenResponsesTest {
    private final Workshop shop = new Workshop();

    private BufferedReader watch(TestUser user) throws IOException {
        var stream = new BufferedReader(new InputStreamReader(
                user.session().open("/live/testers/" + shop.tester).body(), UTF_8));
        assertThat(stream.readLine() + stream.readLine()).contains("changed");
        return stream;
    }

    /** The sweep would end the response too, only later. So the signal, which every replica hears, is checked by itself. */
    private static void signalled(Runnable change) {
        AtomicBoolean heard = new AtomicBoolean();
        Runnable stop = CONTEXT.getBean(ReplicaSignals.class).listen("access", () -> heard.set(true));
        change.run();
        await().untilTrue(heard);
        stop.run();
    }

    private static void grant(TestUser user, String role, String site) {
        API.put("/users/" + user.name(), "{'role':'%s','sites':['%s']}".formatted(role, site))
                .json();
    }

    @ParameterizedTest
    @ValueSource(strings = {"removed", "demoted", "moved", "signed out", "given a new password"})
    void aUsersStreamEndsAndThatOfAPromotedUserGoesOn(String how) throws IOException {
        TestUser ana = TestUser.of(API, "technician", shop.site);
        TestUser bo = TestUser.of(API, "technician", shop.site);
        try (BufferedReader ending = watch(ana);
                BufferedReader staying = watch(bo)) {
            signalled(() -> grant(bo, "manager", shop.site));
            signalled(() -> {
                switch (how) {
                    case "removed" ->
                        API.send("DELETE", "/users/" + ana.name(), "").ok();
                    case "demoted" -> grant(ana, "viewer", shop.site);
                    case "moved" -> grant(ana, "technician", "main");
                    case "signed out" -> ana.session().post("/logout", Map.of());
                    default ->
                        API.post("/users/" + ana.name() + "/password", "").json();
                }
            });

            assertThat(ending.readLine()).isNull();
            shop.status(0, "{}");
            assertThat(staying.readLine()).contains("changed");
        }
    }

    @Test
    void aRevokedTokensExportBreaksOffEvenWhileItsReaderStalls() throws IOException {
        TestUser ana = TestUser.of(API, "administrator", shop.site);
        TestService.sql("""
                INSERT INTO set_aside (site_id, tester_id, payload, digest, reason, kept_at, received_at)
                SELECT id, 't', repeat('x', 2000)::bytea, n::text::bytea, 'filler', now(), now()
                FROM site, generate_series(1, 20000) n WHERE code = ?""", shop.site);
        String exporting =
                "EXISTS (SELECT FROM pg_locks WHERE relation = 'set_aside'::regclass AND mode = 'AccessShareLock')";
        try (InputStream export = ana.session()
                .open(ana.session()
                        .request("/api/v1/exports/set-aside.csv")
                        .header("Authorization", "Bearer " + ana.api().token()))
                .body()) {
            StoredRuns.awaitThat(exporting);

            signalled(() -> TestService.sql("DELETE FROM api_token WHERE user_name = ?", ana.name()));

            StoredRuns.awaitThat("NOT " + exporting);
            assertThatIOException().isThrownBy(() -> export.transferTo(OutputStream.nullOutputStream()));
        } finally {
            TestService.sql("DELETE FROM set_aside WHERE reason = 'filler'");
        }
    }

    private boolean isPolling() {
        AtomicBoolean found = new AtomicBoolean();
        CONTEXT.getBean(OpenResponses.class).endLapsed(open -> {
            found.set(open.stream().anyMatch(each -> each.owner().equals(new EdgeIdentity(shop.edgeId))));
            return Set.of();
        });
        return found.get();
    }

    @Test
    void anEdgeAgentsOldTokenGetsNoCommandFromItsWaitingPoll() {
        shop.status(0, "{'online':true,'boot':'b','uptime_ms':1000,'channels':[]}");
        CompletableFuture<Api.Reply> poll = CompletableFuture.supplyAsync(
                () -> shop.edge.post("/edge/commands", "{'handled':[]}"), work -> new Thread(work).start());
        await().until(this::isPolling);

        signalled(() -> API.post("/edges/" + shop.edgeId + "/token", "").json());
        // Any poll ends by itself after its wait.
        await().atMost(Uplink.COMMAND_WAIT.minusSeconds(3)).until(() -> !isPolling());
        API.post("/testers/" + shop.tester + "/commands", "{'type':'stop'}").json();

        assertThat(poll.join().json().path("commands")).isEmpty();
    }
}
