package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the requests of an open bench page. It reads the event stream, reloads at each event, and fetches the curve when that has grown. */
final class PageLatencyProbe {
    private static final Pattern RUN = Pattern.compile("data-run=\"(\\d+)\"\\s+data-samples=\"(\\d+)\"");
    private static final Pattern VERDICT = Pattern.compile("class=\"verdict good\"");
    /** This pause lets the tester's status report that it is idle again. */
    private static final long BETWEEN_TESTS_MS = 2_000;

    final Timings samples = new Timings();
    final Timings verdicts = new Timings();

    private final ServiceClient client;
    private final TesterPool pool;
    private final BooleanSupplier timing;

    PageLatencyProbe(ServiceClient client, TesterPool pool, BooleanSupplier timing) {
        this.client = client;
        this.pool = pool;
        this.timing = timing;
    }

    int repeatLoadTests(String tester) throws IOException, InterruptedException {
        while (timing.getAsBoolean()) {
            String command = client.post(
                            "/api/v1/testers/" + tester + "/commands",
                            Map.of("type", "start", "procedure", "load_test", "battery", tester))
                    .path("id")
                    .asString();
            follow(tester, "/bench/" + tester + "/tests/" + command);
            Thread.sleep(BETWEEN_TESTS_MS);
        }
        return verdicts.count();
    }

    private void follow(String tester, String path) throws IOException, InterruptedException {
        try (BufferedReader events = new BufferedReader(new InputStreamReader(
                client.send(client.request("/live/testers/" + tester), HttpResponse.BodyHandlers.ofInputStream()),
                UTF_8))) {
            int shown = 0;
            while (timing.getAsBoolean()) {
                awaitEvent(events);
                String page = client.get(path);
                Matcher state = RUN.matcher(page);
                if (state.find()) {
                    SentRun run = requireNonNull(pool.latestRunOf(tester));
                    int stored = Integer.parseInt(state.group(2)) / RunTemplate.SAMPLES_PER_MESSAGE;
                    if (stored > shown) {
                        client.get("/runs/" + state.group(1) + "/curve.json");
                        run.time(shown, stored, samples);
                        shown = stored;
                    }
                    if (VERDICT.matcher(page).find()) {
                        verdicts.addNanos(System.nanoTime() - run.endedNanos());
                        return;
                    }
                }
            }
        }
    }

    /** Like the real page, this treats all the events that arrived during the last fetch as one. */
    private static void awaitEvent(BufferedReader events) throws IOException {
        String line;
        do {
            line = events.readLine();
            if (line == null) {
                throw new IOException("a load test's page showed no verdict");
            }
        } while (!line.isEmpty() || events.ready());
    }
}
