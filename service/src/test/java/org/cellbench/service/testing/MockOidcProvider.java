package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.protocol.Secret;

/** An OpenID provider on loopback, which signs in whoever the test says. It checks the client's secret and its PKCE proof. */
public final class MockOidcProvider implements AutoCloseable {
    public static final String CLIENT_ID = "cellbench";
    public static final String CLIENT_SECRET = "secret-of-the-mock";

    /** They go into the next ID token, over the usual ones. */
    public volatile Map<String, Object> claims = Map.of();

    public volatile boolean forges;

    private final String issuer;
    private final RSAKey key = new RSAKeyGenerator(2048).keyID("key").generate();
    private final Map<String, Map<String, String>> requestsByCode = new ConcurrentHashMap<>();
    private final HttpServer server;

    public MockOidcProvider(int port) throws IOException, JOSEException {
        issuer = "http://127.0.0.1:" + port;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext(
                "/.well-known/openid-configuration",
                call -> reply(
                        call,
                        200,
                        Map.of(
                                "issuer",
                                issuer,
                                "authorization_endpoint",
                                issuer + "/authorize",
                                "token_endpoint",
                                issuer + "/token",
                                "jwks_uri",
                                issuer + "/keys",
                                "subject_types_supported",
                                List.of("public"),
                                "response_types_supported",
                                List.of("code"),
                                "id_token_signing_alg_values_supported",
                                List.of("RS256"))));
        server.createContext("/keys", call -> reply(call, 200, new JWKSet(key).toJSONObject()));
        server.createContext("/authorize", this::authorize);
        server.createContext("/token", this::token);
        server.start();
    }

    private void authorize(HttpExchange call) throws IOException {
        Map<String, String> request = fields(call.getRequestURI().getRawQuery());
        String code = Secret.generate();
        requestsByCode.put(code, request);
        call.getResponseHeaders()
                .set(
                        "Location",
                        request.get("redirect_uri") + "?code=" + code + "&state="
                                + URLEncoder.encode(request.get("state"), UTF_8));
        reply(call, 302, Map.of());
    }

    private void token(HttpExchange call) throws IOException {
        Map<String, String> form = fields(new String(call.getRequestBody().readAllBytes(), UTF_8));
        Map<String, String> request = requestsByCode.remove(form.get("code"));
        String proof = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(
                        Secret.sha256(form.getOrDefault("code_verifier", "").getBytes(UTF_8)));
        String client =
                "Basic " + Base64.getEncoder().encodeToString((CLIENT_ID + ":" + CLIENT_SECRET).getBytes(UTF_8));
        if (request == null
                || !proof.equals(request.get("code_challenge"))
                || !client.equals(call.getRequestHeaders().getFirst("Authorization"))) {
            reply(call, 400, Map.of("error", "invalid_grant"));
            return;
        }
        long nowS = Instant.now().getEpochSecond();
        Map<String, Object> token = new HashMap<>(Map.of(
                "iss",
                issuer,
                "aud",
                CLIENT_ID,
                "iat",
                nowS - 900,
                "exp",
                nowS + 300,
                "nonce",
                request.get("nonce"),
                "email_verified",
                true));
        token.putAll(claims);
        try {
            JWSObject signed = new JWSObject(
                    new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("key").build(), new Payload(token));
            signed.sign(new RSASSASigner(forges ? new RSAKeyGenerator(2048).generate() : key));
            reply(call, 200, Map.of("access_token", "unused", "token_type", "Bearer", "id_token", signed.serialize()));
        } catch (JOSEException e) {
            throw new IOException(e);
        }
    }

    private static Map<String, String> fields(String encoded) {
        return Stream.of(encoded.split("&", -1))
                .map(field -> field.split("=", 2))
                .collect(Collectors.toMap(field -> field[0], field -> URLDecoder.decode(field[1], UTF_8)));
    }

    private static void reply(HttpExchange call, int status, Object json) throws IOException {
        try (call) {
            byte[] body = Api.JSON.writeValueAsBytes(json);
            call.getResponseHeaders().set("Content-Type", "application/json");
            call.sendResponseHeaders(status, body.length);
            call.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
