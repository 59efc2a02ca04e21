package org.cellbench.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.HeldLocks.meanwhile;
import static org.cellbench.service.testing.TestService.API;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.HeldLocks;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;

class BacklogTurnsTest {
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final int TESTS_IN_BACKLOG = 8;

    private final Workshop noisy = new Workshop();
    private final Workshop quiet = new Workshop();

    private HttpResponse<String> sendAnHourLate(List<String> messages) {
        long receivedUnixMs = System.currentTimeMillis() - Duration.ofHours(1).toMillis();
        var batch = new Uplink.Batch(messages.stream()
                .map(each -> Uplink.Spooled.of(noisy.tester, receivedUnixMs, each.getBytes(UTF_8)))
                .toList());
        return HTTP.sendAsync(
                        HttpRequest.newBuilder(URI.create(API.url() + Uplink.BATCHES))
                                .header("Authorization", "Bearer " + noisy.edge.token())
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofString(Api.JSON.writeValueAsString(batch)))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
    }

    private static double refusedBatches() {
        return Metrics.at(API.url() + "/actuator/prometheus", API.token())
                .value("cellbench_batches_refused_total{kind=\"backlog\"}");
    }

    @Test
    void oneSitesStuckBacklogIsToldToWaitAndHoldsUpNoOtherSitesVerdict() throws SQLException {
        API.register(noisy.tag, noisy.site);
        API.register(quiet.tag, quiet.site);
        List<String> backlog = Stream.iterate(1, seed -> seed + 1)
                .limit(TESTS_IN_BACKLOG)
                .flatMap(seed -> noisy.loadTest(Condition.HEALTHY, seed).stream())
                .toList();
        noisy.send(backlog.get(0));
        double refusedBefore = refusedBatches();

        List<CompletableFuture<HttpResponse<String>>> requests;
        try (HeldLocks held = new HeldLocks("SELECT FROM tester_boot WHERE tester_id = ? FOR UPDATE", noisy.tester)) {
            requests = Stream.generate(() -> meanwhile(() -> sendAnHourLate(backlog)))
                    .limit(3)
                    .toList();
            held.awaitWaiter();
            CompletableFuture.anyOf(requests.toArray(CompletableFuture[]::new)).join();

            HttpResponse<String> refusal = requests.stream()
                    .filter(CompletableFuture::isDone)
                    .findFirst()
                    .orElseThrow()
                    .join();
            assertThat(refusal.statusCode()).isEqualTo(429);
            assertThat(refusal.headers().firstValue("Retry-After")).contains("30");
            assertThat(refusedBatches()).isEqualTo(refusedBefore + 1);
            quiet.send(quiet.loadTest(Condition.HEALTHY, 1));
            API.awaitVerdict(quiet.tag, "GOOD");
        }
        requests.forEach(CompletableFuture::join);

        HttpResponse<String> receipt = sendAnHourLate(backlog);
        assertThat(receipt.statusCode()).isEqualTo(200);
        assertThat(receipt.headers().firstValue(Uplink.GATHER_HEADER)).isPresent();
        noisy.send(backlog);
        assertThat(API.items("/runs?tester=" + noisy.tester))
                .extracting(run -> run.at("/result/verdict").asString())
                .hasSize(TESTS_IN_BACKLOG)
                .containsOnly("GOOD");
    }
}
