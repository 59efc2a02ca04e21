package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.CookieManager;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A browser without the browser: it keeps cookies, sends forms, and follows no redirect. */
public final class Session {
    private static final Pattern CSRF = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"");

    private final String url;
    private final HttpClient http;
    private String csrf = "";

    public Session(String url) {
        this(url, HttpClient.newBuilder());
    }

    public Session(String url, HttpClient.Builder client) {
        this.url = url;
        this.http = client.version(HttpClient.Version.HTTP_1_1)
                .cookieHandler(new CookieManager())
                .build();
    }

    /** Where it is sent afterwards, or else the status. */
    public String signIn(String user, String password) {
        readCsrf("/login");
        String outcome = outcome(post("/login", Map.of("username", user, "password", password)));
        if (!outcome.startsWith("/login") && outcome.startsWith("/")) {
            readCsrf("/account");
        }
        return outcome;
    }

    public static String outcome(HttpResponse<?> reply) {
        return reply.headers()
                .firstValue("Location")
                .map(to -> to.replaceFirst("^https?://[^/]+", ""))
                .orElse(String.valueOf(reply.statusCode()));
    }

    public void readCsrf(String page) {
        csrf = CSRF.matcher(get(page).body())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** The body is read as Latin-1, so that a PDF's bytes survive. */
    public HttpResponse<String> get(String path) {
        return send(request(path));
    }

    /** Returns the body of a page that opened. A redirect or an error page would pass any check for what is absent. */
    public String page(String path) {
        HttpResponse<String> reply = get(path);
        assertThat(reply.statusCode()).as(path).isEqualTo(200);
        return reply.body();
    }

    public HttpResponse<String> post(String path, Map<String, String> form) {
        return send(form(path, form).header("X-CSRF-TOKEN", csrf));
    }

    /** As a form with one file. */
    public HttpResponse<String> upload(String path, String content) {
        String part = "Content-Disposition: form-data; name=\"file\"; filename=\"list.csv\"\r\n\r\n" + content;
        return send(request(path)
                .header("X-CSRF-TOKEN", csrf)
                .header("Content-Type", "multipart/form-data; boundary=end")
                .POST(HttpRequest.BodyPublishers.ofString("--end\r\n" + part + "\r\n--end--\r\n")));
    }

    public HttpRequest.Builder form(String path, Map<String, String> form) {
        return request(path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form.entrySet().stream()
                        .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                        .collect(Collectors.joining("&"))));
    }

    public HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(path.startsWith("/") ? url + path : path))
                .timeout(Api.TIMEOUT);
    }

    public HttpResponse<String> send(HttpRequest.Builder request) {
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString(ISO_8859_1))
                .join();
    }

    /** Returns with the headers, and leaves the body unread. */
    public HttpResponse<InputStream> open(String path) {
        return open(request(path));
    }

    public HttpResponse<InputStream> open(HttpRequest.Builder request) {
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofInputStream())
                .join();
    }
}
