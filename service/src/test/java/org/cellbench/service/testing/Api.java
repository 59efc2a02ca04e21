package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.messages.Formats;
import org.cellbench.simulator.BatterySpec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP client with a token. JSON may be written with single quotes. */
public record Api(String url, String token) {
    /** Its trees fail the test when a missing field is read. */
    public static final JsonMapper JSON = StrictJson.mapper();

    public static final Duration TIMEOUT = Duration.ofSeconds(90);

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Reply(int status, String type, String text) {
        /** Returns the body of a successful reply. An error's body would pass any check for what is absent. */
        public String ok() {
            assertThat(status).as(text).isBetween(200, 299);
            return text;
        }

        public JsonNode json() {
            return JSON.readTree(ok());
        }

        public String problem(int expectedStatus) {
            assertThat(status).as(text).isEqualTo(expectedStatus);
            assertThat(type).startsWith("application/problem+json");
            JsonNode problem = JSON.readTree(text);
            return problem.has("detail") ? problem.path("detail").asString() : "";
        }
    }

    public Api as(String otherToken) {
        return new Api(url, otherToken);
    }

    public Reply send(String method, String route, String body) {
        return send(method, route, "application/json", body.getBytes(UTF_8));
    }

    /** Labelled as a form, as curl's --data-binary does. */
    public Reply upload(String route, byte[] file) {
        return send("POST", route, "application/x-www-form-urlencoded", file);
    }

    private Reply send(String method, String route, String type, byte[] body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + "/api/v1" + route))
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", type)
                .timeout(TIMEOUT)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
        HttpResponse<String> response =
                HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
        return new Reply(
                response.statusCode(),
                response.headers().firstValue("Content-Type").orElse(""),
                response.body());
    }

    public Reply put(String route, String body) {
        return send("PUT", route, body.replace('\'', '"'));
    }

    public byte[] download(String route, String language) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + "/api/v1" + route))
                .header("Authorization", "Bearer " + token)
                .header("Accept-Language", language)
                .timeout(TIMEOUT)
                .build();
        HttpResponse<byte[]> response =
                HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()).join();
        assertThat(response.statusCode())
                .as(() -> new String(response.body(), UTF_8))
                .isEqualTo(200);
        return response.body();
    }

    public Reply get(String route) {
        return send("GET", route, "");
    }

    public Reply post(String route, Object body) {
        return send(
                "POST", route, body instanceof String text ? text.replace('\'', '"') : JSON.writeValueAsString(body));
    }

    public List<JsonNode> items(String route) {
        return get(route).json().path("items").valueStream().toList();
    }

    /** A 60 Ah, 500 A car battery. */
    public JsonNode register(String tag, String site) {
        return register(tag, site, BatterySpec.sound(Chemistry.FLOODED, 6, 60, 1));
    }

    public JsonNode register(String tag, String site, BatterySpec battery) {
        return post(
                        "/batteries",
                        Map.of(
                                "tag",
                                tag,
                                "site",
                                site,
                                "chemistry",
                                battery.chemistry().code(),
                                "cells",
                                battery.cells(),
                                "ratedAh",
                                battery.ratedAh(),
                                "ratedCca",
                                battery.ratedCca()))
                .json();
    }

    /** Every page of a list. */
    public List<JsonNode> allItems(String route) {
        List<JsonNode> all = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = get(route + (route.contains("?") ? "&" : "?") + "limit=1000&cursor=" + cursor)
                    .json();
            page.path("items").forEach(all::add);
            cursor = page.path("next").stringValue(null);
        }
        return all;
    }

    public JsonNode onlyRun(String tag) {
        List<JsonNode> runs = items(Formats.batteryPath(tag) + "/runs");
        assertThat(runs).hasSize(1);
        return runs.get(0);
    }

    public JsonNode awaitVerdict(String tag, String verdict) {
        await().atMost(TIMEOUT)
                .untilAsserted(
                        () -> assertThat(onlyRun(tag).at("/result/verdict").asString())
                                .isEqualTo(verdict));
        return onlyRun(tag);
    }
}
