package org.cellbench.cli;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import org.cellbench.cli.common.Access;
import org.cellbench.service.messages.Formats;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Waits a little for a replayed run to reach the service. */
final class RunFinder {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final long LOOK_EVERY_MS = 200;

    private RunFinder() {}

    /** The run's page, or empty if the service is away or slow. */
    static Optional<String> awaitPage(Access access, String tag, String boot) throws InterruptedException {
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create(access.url() + "/api/v1" + Formats.batteryPath(tag) + "/runs?limit=1000"))
                .header("Authorization", "Bearer " + access.apiToken())
                .timeout(PATIENCE)
                .build();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            while (access.apiToken() != null && System.nanoTime() - deadline < 0) {
                for (JsonNode run : JsonMapper.shared()
                        .readTree(http.send(request, HttpResponse.BodyHandlers.ofByteArray())
                                .body())
                        .path("items")) {
                    if (run.path("boot").asString().equals(boot)
                            && run.path("state").asString().equals("complete")) {
                        return Optional.of(
                                access.url() + "/runs/" + run.path("id").asLong());
                    }
                }
                Thread.sleep(LOOK_EVERY_MS);
            }
            return Optional.empty();
        } catch (IOException | JacksonException serviceAway) {
            return Optional.empty();
        }
    }
}
