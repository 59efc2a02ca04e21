package org.cellbench.protocol.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainSamplesTest {
    private static final String MESSAGE = "{'boot':'9f3c','seq':12,'type':'samples','run':'r-1','phase':'load',"
            + "'t_ms':[0,100],'mv':[12400,1500000],'ma':[-20000,0],'temp_dc':[250,-1000]}";
    private static final List<String> PIECES = List.of(
            "0",
            "1",
            "9",
            "-",
            ",",
            ".",
            "e",
            " ",
            "'",
            "\\",
            "/",
            "[",
            "]",
            "{",
            "}",
            "null",
            "\177",
            "\351",
            "",
            ",7",
            "99999999999999999",
            "a".repeat(61),
            ",'dropped':[[1,2]]");

    private static byte[] bytes(String json) {
        return json.replace('\'', '"').getBytes(ISO_8859_1);
    }

    /** The service tells a repeat from a conflict by the digest of the content. */
    @ParameterizedTest
    @ValueSource(strings = {"'type':'samples','run':'r-1'", "'run':'r-1','type':'samples'"})
    void whateverItReadsIsWhatTheParserReadsAndWhatTheWriterWrites(String head) throws UnusableMessageException {
        Random random = new Random(1);
        int read = 0;
        int left = 0;
        for (int round = 0; round < 200_000; round++) {
            StringBuilder text = new StringBuilder(MESSAGE.replace("'type':'samples','run':'r-1'", head));
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = random.nextInt(text.length() + 1);
                text.replace(at, at + random.nextInt(4), PIECES.get(random.nextInt(PIECES.size())));
            }
            byte[] payload = bytes(text.toString());
            PlainSamples plain = PlainSamples.read(payload).orElse(null);
            if (plain == null) {
                left++;
            } else {
                read++;
                UpMessage parsed = Wire.readUp(payload);
                assertThat(plain.message()).isEqualTo(parsed);
                assertThat(plain.content()).isEqualTo(Wire.writeContent(parsed));
            }
        }
        assertThat(List.of(read, left)).allMatch(count -> count > 2_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",'phase':'load'", ",'temp_dc':[250,-1000]"})
    void itNeedsNeitherAPhaseNorATemperature(String leftOut) throws UnusableMessageException {
        byte[] payload = bytes(MESSAGE.replace(leftOut, ""));

        assertThat(PlainSamples.read(payload).orElseThrow().message()).isEqualTo(Wire.readUp(payload));
    }

    @Test
    void aMessageThatIsCutShortIsLeftToTheParser() {
        for (int length = 0; length < MESSAGE.length(); length++) {
            assertThat(PlainSamples.read(bytes(MESSAGE.substring(0, length)))).isEmpty();
        }
    }
}
