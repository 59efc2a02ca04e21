package org.cellbench.service.webhooks;

import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.jspecify.annotations.Nullable;

/** Checks a webhook's URL as far as that can be done without a name server. {@link WebhookClient} checks each connection. */
final class WebhookUrl {
    private static final String FIELD = "url";
    private static final int MAX_CHARS = 2_000;
    private static final int MAX_PORT = 65_535;

    /** Resolvers read hosts such as {@code 2130706433}, {@code 0x7f.1} and {@code 0177.0.0.1} as addresses, and not all alike. */
    private static final Pattern ENDS_IN_NUMBER = Pattern.compile("(.*\\.)?([0-9]+|0x[0-9a-f]*)\\.?");

    private static final Pattern LOCALHOST = Pattern.compile("(.*\\.)?localhost\\.?");

    private WebhookUrl() {}

    /** Returns the URL in ASCII. */
    static String checked(@Nullable String text, AddressGuard guard) {
        URI url = parsed(InputCheck.require(check -> check.line(FIELD, "webhook.input.url", text, MAX_CHARS)));
        if (url.getRawUserInfo() != null) {
            throw RefusedException.invalid(FIELD, "webhook.error.urlSignIn");
        }
        String host = url.getHost().toLowerCase(Locale.ROOT);
        List<InetAddress> known = addressesOf(host);
        if (known.isEmpty()
                && (host.startsWith("[") || ENDS_IN_NUMBER.matcher(host).matches())) {
            throw RefusedException.invalid(FIELD, "webhook.error.oddAddress", host);
        } else if (!known.isEmpty() && known.stream().noneMatch(guard::permits)) {
            throw RefusedException.invalid(FIELD, "webhook.error.privateAddress", host);
        }
        return url.toASCIIString();
    }

    private static URI parsed(String text) {
        try {
            URI url = new URI(text);
            boolean isHttp = "https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme());
            if (isHttp && url.getHost() != null && url.getPort() != 0 && url.getPort() <= MAX_PORT) {
                return url;
            }
            throw RefusedException.invalid(FIELD, "webhook.error.url");
        } catch (URISyntaxException e) {
            throw RefusedException.invalid(FIELD, "webhook.error.url");
        }
    }

    /** Returns none for a name that has to be looked up. */
    private static List<InetAddress> addressesOf(String host) {
        return (LOCALHOST.matcher(host).matches()
                        ? Stream.of("127.0.0.1", "::1")
                        : Stream.of(host.replaceAll("[\\[\\]]", "")))
                .flatMap(text -> Network.address(text).stream())
                .toList();
    }
}
