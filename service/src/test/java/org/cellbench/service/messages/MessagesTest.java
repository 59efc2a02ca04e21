package org.cellbench.service.messages;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesTest {
    private static final Preferences BRAZIL = new Preferences(Language.PORTUGUESE, false, Preferences.Theme.AUTO);
    private static final Preferences FAHRENHEIT = new Preferences(Language.ENGLISH, true, Preferences.Theme.AUTO);

    @Test
    void numbersAndDatesFollowTheLanguage() {
        Instant time = Instant.parse("2026-03-05T01:30:00Z");
        Supplier<List<String>> all = () -> List.of(
                Formats.number(1234.567, 2, ""),
                Formats.dateTime(time, ZoneId.of("America/Sao_Paulo")),
                Messages.of("common.runValue", 12345));

        assertThat(all.get()).containsExactly("1234.57", "4 Mar 2026, 22:30", "Run 12345");
        assertThat(BRAZIL.applyTo(all)).containsExactly("1234,57", "04/03/2026, 22:30", "Ensaio 12345");
        assertThat(BRAZIL.applyTo(() -> Messages.of("reason.TOO_FLAT", 11.9, 12.2)))
                .contains("11,90 V", "12,2 V");
    }

    @Test
    void aSentenceRoundsAReadingAsTheFigureBesideItDoes() {
        for (int millivolts = 11_000; millivolts < 11_500; millivolts++) {
            double volts = millivolts / 1000.0;
            assertThat(Messages.of("reason.CLASS_LIMIT_MET", volts, 10.4))
                    .startsWith("It held " + Formats.number(volts, 2, "") + " V");
        }
    }

    @Test
    void temperaturesInSentencesAreConvertedButWhatAUserTypedIsNot() {
        assertThat(FAHRENHEIT.applyTo(() -> Messages.of("capacityReason.TEMPERATURE_CORRECTED", -7.0)))
                .isEqualTo("Corrected from 19 °F to 77 °F.");
        assertThat(FAHRENHEIT.applyTo(() -> Messages.of("testerReason.too_hot")))
                .contains("122 °F or more (113 °F");
        assertThat(FAHRENHEIT.applyTo(() -> Messages.of("runChange.VOIDED", "", "", "50 °C {0}")))
                .startsWith("50 °C {0} voided");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "no current column; line 1 has: \"time; line 2 has: x\"|não há coluna de corrente; a linha 1 tem: \"time; line 2 has: x\"",
                "lines 4, 9 and 3 more: skipped, no readable time|linhas 4, 9 e mais 3: ignorado, sem tempo legível",
                "a gap of 90 s with no samples, from 5 s: it is left out, and may have held up to 0.0250 Ah|uma lacuna de 90 s sem amostras, a partir de 5 s: ela fica de fora, e pode ter contido até 0,0250 Ah",
                "line 3 has more cells than the header; line 5 has more cells than the header|a linha 3 tem mais campos que o cabeçalho; a linha 5 tem mais campos que o cabeçalho",
                "something from a later release|something from a later release"
            })
    void aReadersPhraseIsTranslatedPartByPart(String english, String portuguese) {
        assertThat(BRAZIL.applyTo(() -> ReaderPhrases.translated(english))).isEqualTo(portuguese);
        assertThat(ReaderPhrases.translated(english)).isEqualTo(english);
    }
}
