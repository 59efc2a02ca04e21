package org.cellbench.service.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestUser;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

@NullMarked
class StoredWarningsTest {
    private static final String LOG_WITH_A_GAP = "Time (s),Voltage (V),Current (A)\n0,x,-3\n"
            + IntStream.range(0, 400)
                    .filter(i -> i < 100 || i >= 130)
                    .mapToObj(i -> String.format(Locale.ROOT, "%d,%.3f,-3\n", 10 * i, 12.7 - i * 0.004))
                    .collect(Collectors.joining());

    private final long run = StoredRuns.importLog(new TestFleet().add("logged"), LOG_WITH_A_GAP);

    private String portuguesePage() {
        Session session = TestUser.of(API, "technician").session();
        // A session reads each byte as one character.
        return new String(
                session.send(session.request("/runs/" + run).header("Accept-Language", "pt-BR"))
                        .body()
                        .getBytes(ISO_8859_1),
                UTF_8);
    }

    @Test
    void aPageShowsThemInItsReadersLanguageAndTheApiInEnglish() {
        assertThat(portuguesePage()).contains("Linha 2: ignorado, sem tensão legível.", "contam-se 0,258 Ah");
        assertThat(API.get("/runs/" + run).text()).contains("\"line 2: skipped, no readable voltage\"");
        assertThat(API.get("/runs/" + run + "/analysis").text()).contains("so 0.258 Ah are counted for it\"");
    }
}
