package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP client for one user. It uses a session for pages and a token for the API, and throws on any failure. */
public final class ServiceClient {
    private static final Pattern CSRF = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"");
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();
    private final String url;
    private final String token;

    public ServiceClient(String url, String user, String password, String token)
            throws IOException, InterruptedException {
        this.url = url;
        this.token = token;
        Matcher csrf = CSRF.matcher(get("/login"));
        if (!csrf.find()) {
            throw new IOException("the sign-in page has no form");
        }
        String form =
                "username=%s&password=%s&_csrf=%s".formatted(encoded(user), encoded(password), encoded(csrf.group(1)));
        // The answer is a redirect whether or not the sign-in worked. A refusal shows when the first page is requested.
        http.send(
                request("/login")
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString(form))
                        .build(),
                HttpResponse.BodyHandlers.discarding());
    }

    public String url() {
        return url;
    }

    public String get(String path) throws IOException, InterruptedException {
        return send(request(path), HttpResponse.BodyHandlers.ofString());
    }

    public JsonNode post(String path, Object body) throws IOException, InterruptedException {
        return JsonMapper.shared()
                .readTree(send(
                        request(path)
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofByteArray(
                                        JsonMapper.shared().writeValueAsBytes(body))),
                        HttpResponse.BodyHandlers.ofString()));
    }

    public HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url + path)).timeout(TIMEOUT);
        return path.startsWith("/api/") || path.startsWith("/actuator/")
                ? request.header("Authorization", "Bearer " + token)
                : request;
    }

    public <T> T send(HttpRequest.Builder request, HttpResponse.BodyHandler<T> reader)
            throws IOException, InterruptedException {
        HttpResponse<T> response = http.send(request.build(), reader);
        if (response.statusCode() / 100 != 2) {
            throw new IOException(response.uri() + " answered " + response.statusCode()
                    + response.headers()
                            .firstValue("Location")
                            .map(to -> ", to " + to)
                            .orElse(""));
        }
        return response.body();
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
