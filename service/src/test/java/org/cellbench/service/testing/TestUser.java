package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;

/** A new user, signed in and with a token. */
public record TestUser(String name, String password, Api api, Session session) {
    private static final AtomicInteger COUNT = new AtomicInteger();

    public static TestUser of(Api administrator, String role, String... sites) {
        String name = role + "-" + COUNT.incrementAndGet();
        String password = administrator
                .post("/users", Map.of("name", name, "role", role, "sites", List.of(sites)))
                .json()
                .path("password")
                .asString();
        String token = administrator
                .post("/users/" + name + "/tokens", "{'label':'test'}")
                .json()
                .path("token")
                .asString();
        Session session = new Session(administrator.url());
        assertThat(session.signIn(name, password)).isEqualTo("/");
        return new TestUser(name, password, administrator.as(token), session);
    }

    /** By token under /api, else by session. The fields go as JSON or as a form. A live stream is only opened. */
    public Api.Reply call(String method, String path, Map<String, String> fields) throws IOException {
        if (path.startsWith("/live/")) {
            HttpResponse<InputStream> stream = session.open(path);
            stream.body().close();
            return new Api.Reply(stream.statusCode(), "", "");
        }
        HttpResponse<String> reply;
        if (path.startsWith("/api/")) {
            reply = session.send(session.request(path)
                    .header("Authorization", "Bearer " + api.token())
                    .header("Content-Type", "application/json")
                    .method(
                            method,
                            method.equals("GET")
                                    ? HttpRequest.BodyPublishers.noBody()
                                    : HttpRequest.BodyPublishers.ofString(Api.JSON.writeValueAsString(fields))));
        } else {
            reply = method.equals("GET") ? session.get(path) : session.post(path, fields);
        }
        String type = reply.headers().firstValue("Content-Type").orElse("");
        return new Api.Reply(
                reply.statusCode(), type, type.equals("application/pdf") ? textOfPdf(reply.body()) : reply.body());
    }

    private static String textOfPdf(String bytes) throws IOException {
        try (PDDocument pdf = Loader.loadPDF(bytes.getBytes(ISO_8859_1))) {
            return new PDFTextStripper().getText(pdf);
        }
    }
}
