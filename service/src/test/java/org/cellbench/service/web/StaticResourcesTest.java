package org.cellbench.service.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.regex.Pattern;
import org.cellbench.service.testing.Session;
import org.junit.jupiter.api.Test;

/** Styles, scripts and icons, whose addresses hold a digest of their content. */
class StaticResourcesTest {
    private static final Pattern LINK = Pattern.compile("\"(/(?:assets|webjars)/[^\"#]+)");
    private static final String OTHER_DIGEST = "0123456789abcdef".repeat(2);

    private final Session stranger = new Session(API.url());
    private final List<String> linked = LINK.matcher(stranger.get("/login").body())
            .results()
            .map(link -> link.group(1))
            .distinct()
            .toList();

    private static String caching(HttpResponse<?> reply) {
        return String.join(", ", reply.headers().allValues("Cache-Control"));
    }

    @Test
    void aBrowserMayKeepWhatAPageLinksToButNotThePageNorAnAddressWithoutADigest() {
        assertThat(linked).hasSizeGreaterThan(8).allSatisfy(path -> {
            HttpResponse<String> reply = stranger.get(path);
            assertThat(reply.statusCode()).isEqualTo(200);
            assertThat(caching(reply)).contains("immutable").doesNotContain("no-");
        });
        for (String path : List.of("/login", "/assets/base.css", "/assets/none-" + OTHER_DIGEST + ".css")) {
            assertThat(caching(stranger.get(path))).as(path).contains("no-store");
        }
    }

    @Test
    void aPageOfAnotherReleaseIsLentThisOnesAssets() {
        assertThat(linked).anyMatch(path -> path.startsWith("/webjars/")).allSatisfy(path -> {
            HttpResponse<String> sentOn = stranger.get(
                    path.replaceFirst("[0-9a-f]{32}", OTHER_DIGEST).replaceFirst("/\\d[\\d.]+/", "/0.1.2/"));
            assertThat(sentOn.statusCode()).isEqualTo(302);
            HttpResponse<String> lent = stranger.get(Session.outcome(sentOn));

            assertThat(lent.body()).isEqualTo(stranger.get(path).body());
            assertThat(List.of(caching(sentOn), caching(lent))).allMatch(each -> each.contains("no-store"));
        });
        assertThat(stranger.get("/assets/none-" + OTHER_DIGEST + ".css").statusCode())
                .isEqualTo(404);
    }
}
