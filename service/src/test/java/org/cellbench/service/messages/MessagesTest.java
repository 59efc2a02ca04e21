package org.cellbench.service.messages;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Supplier;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.junit.jupiter.api.Test;

class MessagesTest {
    private static final Preferences BRAZIL = new Preferences(Language.PORTUGUESE, false, Preferences.Theme.AUTO);
    private static final Preferences FAHRENHEIT = new Preferences(Language.ENGLISH, true, Preferences.Theme.AUTO);

    @Test
    void numbersAndDatesFollowTheLanguage() {
        Instant time = Instant.parse("2026-03-05T01:30:00Z");
        Supplier<List<String>> all = () -> List.of(
                Formats.number(1234.567, 2, ""),
                Formats.dateTime(time, ZoneId.of("America/Sao_Paulo")),
                Messages.of("run.name", 12345));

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

    @Test
    void aReadersPhraseIsTranslatedWithItsNumbersButNotTheFilesText() {
        Phrase phrase = Phrase.of(PhraseCode.RIVAL_COLUMNS, PhraseCode.VOLTAGE, "time 1.5", 2.5);

        assertThat(Formats.sentence(phrase)).isEqualTo("The voltage could be time 1.5 or 2.5.");
        assertThat(BRAZIL.applyTo(() -> Formats.sentence(phrase)))
                .isEqualTo("A coluna de tensão pode ser time 1.5 ou 2,5.");
    }
}
