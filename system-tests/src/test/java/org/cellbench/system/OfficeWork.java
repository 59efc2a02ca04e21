package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.service.testing.Api;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import tools.jackson.databind.JsonNode;

/** What goes on beside the testers: a typist, two voltage feeds and a reader of the event log, each with its own record. */
final class OfficeWork implements AutoCloseable {
    private static final int BATTERIES = 50;
    private static final String SENSOR_TOPIC = "van/voltage";
    /** A sensor's readings are dated to the second, and a second holds only one. */
    private static final long PERIOD_MS = 1_100;

    private final TestCluster cluster;
    private final Api api;
    private final Instant firstReadingAt =
            Instant.now().truncatedTo(ChronoUnit.SECONDS).minus(Duration.ofDays(1));
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(4);
    private final List<ScheduledFuture<?>> workers;
    private final MqttClient sensor;
    private final MqttConnectOptions sensorLogin = new MqttConnectOptions();
    private final List<String> confirmedOrders = new ArrayList<>();
    private final List<JsonNode> eventsRead = new ArrayList<>();
    private int typed;
    private int postedReadings;
    private int publishedReadings;

    OfficeWork(TestCluster cluster) throws MqttException {
        this.cluster = cluster;
        api = cluster.api;
        IntStream.range(0, BATTERIES).forEach(number -> api.register("typed-" + number, "workshop"));
        for (String van : List.of("posting", "publishing")) {
            api.post("/assets", Map.of("name", van, "site", "workshop", "volts", 12))
                    .ok();
        }
        JsonNode login = api.post("/assets/publishing/feed", Map.of("topic", SENSOR_TOPIC))
                .json();
        sensorLogin.setUserName(login.path("user").asString());
        sensorLogin.setPassword(login.path("password").asString().toCharArray());
        sensorLogin.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        sensor = new MqttClient("tcp://127.0.0.1:" + cluster.testersLink.port(), "sensor", new MemoryPersistence());
        sensor.setTimeToWait(3_000);
        await().atMost(Api.TIMEOUT).pollInterval(Duration.ofMillis(PERIOD_MS)).until(() -> {
            publishReading();
            return publishedReadings > 0;
        });
        workers = Stream.<Runnable>of(this::typeResult, this::postReading, this::publishReading, this::readEvents)
                .<ScheduledFuture<?>>map(
                        work -> threads.scheduleWithFixedDelay(work, PERIOD_MS, PERIOD_MS, TimeUnit.MILLISECONDS))
                .toList();
    }

    /** A fault may cost the answer. It must never look like the caller's mistake. */
    private static Optional<JsonNode> answerTo(Supplier<Api.Reply> request) {
        try {
            Api.Reply reply = request.get();
            return reply.status() >= 500 || reply.status() == 429 ? Optional.empty() : Optional.of(reply.json());
        } catch (CompletionException unreachable) {
            return Optional.empty();
        }
    }

    private static int ccaOf(int number) {
        return 300 + number % 250;
    }

    private static double voltsOf(int number) {
        return (12_400 + number % 400) / 1000.0;
    }

    private void typeResult() {
        int number = typed++;
        String order = String.valueOf(number);
        answerTo(() -> api.post(
                        "/batteries/typed-" + number % BATTERIES + "/runs",
                        Map.of(
                                "procedure",
                                "conductance_test",
                                "restVolts",
                                12.7,
                                "cca",
                                ccaOf(number),
                                "workOrder",
                                order)))
                .ifPresent(saved -> confirmedOrders.add(order));
    }

    /** A reading is sent again until it is confirmed. */
    private void postReading() {
        Map<String, Object> reading =
                Map.of("at", firstReadingAt.plusSeconds(postedReadings).toString(), "volts", voltsOf(postedReadings));
        answerTo(() -> api.post("/assets/posting/voltages", Map.of("readings", List.of(reading), "simulated", true)))
                .ifPresent(receipt -> postedReadings++);
    }

    private void publishReading() {
        try {
            if (!sensor.isConnected()) {
                sensor.connect(sensorLogin);
            }
            sensor.publish(
                    SENSOR_TOPIC, String.valueOf(voltsOf(publishedReadings)).getBytes(UTF_8), 1, false);
            publishedReadings++;
        } catch (MqttException unconfirmed) {
            hangUp();
        }
    }

    private void hangUp() {
        try {
            sensor.disconnectForcibly(0, 1, false);
        } catch (MqttException e) {
            throw new IllegalStateException(e);
        }
    }

    private void readEvents() {
        String after = eventsRead.isEmpty()
                ? ""
                : "&after=" + eventsRead.get(eventsRead.size() - 1).path("id");
        answerTo(() -> api.get("/events?limit=1000" + after))
                .ifPresent(page -> page.path("items").forEach(eventsRead::add));
    }

    void stop() throws Exception {
        for (ScheduledFuture<?> worker : workers) {
            if (worker.isDone()) {
                worker.get();
            }
        }
        threads.shutdown();
        assertThat(threads.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
    }

    /** Call it once all has been delivered. Returns the counts as a sentence. */
    String assertNothingLostOrDoubled() {
        Map<String, Double> stored = new HashMap<>();
        for (JsonNode run : api.allItems("/runs?procedure=conductance_test")) {
            String order = run.path("workOrder").asString();
            assertThat(stored.put(order, run.at("/result/ccaEstimate").asDouble()))
                    .as("a second copy of %s", order)
                    .isNull();
        }
        assertThat(confirmedOrders).isNotEmpty().allMatch(stored::containsKey);
        stored.forEach((order, cca) -> assertThat(cca).isEqualTo(ccaOf(Integer.parseInt(order))));
        assertHasEachReading("posting", voltsAt("posting"), postedReadings);
        // A sensor that misses a receipt sends again, and the copy gets a later time.
        List<Double> published = voltsAt("publishing");
        assertHasEachReading(
                "publishing",
                IntStream.range(0, published.size())
                        .filter(i -> i == 0 || !published.get(i).equals(published.get(i - 1)))
                        .mapToObj(published::get)
                        .toList(),
                publishedReadings);
        assertEachResultWasToldOnce();
        return "Typed results: %d confirmed, %d stored, of %d. Readings: %d by HTTP, %d by MQTT. Events read: %d"
                .formatted(
                        confirmedOrders.size(),
                        stored.size(),
                        typed,
                        postedReadings,
                        publishedReadings,
                        eventsRead.size());
    }

    private List<Double> voltsAt(String van) {
        return api.get("/assets/" + van + "/voltages.csv")
                .ok()
                .lines()
                .skip(1)
                .map(line -> Double.valueOf(line.split(",", -1)[1]))
                .toList();
    }

    /** The last reading may have been stored without being confirmed. */
    private static void assertHasEachReading(String van, List<Double> stored, int confirmed) {
        assertThat(confirmed).as(van).isGreaterThan(1);
        assertThat(stored)
                .as(van)
                .hasSizeBetween(confirmed, confirmed + 1)
                .isEqualTo(IntStream.range(0, stored.size())
                        .mapToObj(OfficeWork::voltsOf)
                        .toList());
    }

    private void assertEachResultWasToldOnce() {
        await().atMost(Api.TIMEOUT).pollInterval(Duration.ofSeconds(1)).untilAsserted(() -> {
            readEvents();
            assertThat(cluster.count("event_waiting")).isZero();
            assertThat(eventsRead.stream()
                            .map(event -> event.path("id").asLong())
                            .toList())
                    .isEqualTo(api.allItems("/events").stream()
                            .map(event -> event.path("id").asLong())
                            .toList());
        });
        Map<Long, Long> timesTold = eventsRead.stream()
                .filter(event -> event.path("type").asString().equals("run.graded"))
                .collect(Collectors.groupingBy(event -> event.at("/run/id").asLong(), Collectors.counting()));
        assertThat(timesTold.values()).containsOnly(1L);
        assertThat((long) timesTold.size()).isEqualTo(cluster.count("result"));
    }

    @Override
    public void close() throws MqttException {
        threads.shutdownNow();
        hangUp();
        sensor.close(true);
    }
}
