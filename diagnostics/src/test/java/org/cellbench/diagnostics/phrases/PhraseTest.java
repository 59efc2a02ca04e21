package org.cellbench.diagnostics.phrases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.cellbench.diagnostics.logs.AmbiguousLogException;
import org.cellbench.diagnostics.logs.LogOptions;
import org.cellbench.diagnostics.logs.LogReader;
import org.cellbench.diagnostics.logs.RecordedLog;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

@NullMarked
class PhraseTest {
    private static RecordedLog read(String text) throws IOException {
        return LogReader.read(new ByteArrayInputStream(text.getBytes(UTF_8)), LogOptions.in(ZoneOffset.UTC));
    }

    @Test
    void anotherLanguageChangesWordsAndDecimalMarksButNotTheFilesText() {
        Phrase phrase =
                Phrase.of(PhraseCode.AT_LINES, Phrase.joined(" + ", List.of(1.5, "2.5")), PhraseCode.IMPOSSIBLE_VALUE);

        assertThat(phrase.render((key, values) -> key + Arrays.toString(values), digits -> digits.replace('.', ',')))
                .isEqualTo("reader.AT_LINES[1,5 + 2.5, reader.IMPOSSIBLE_VALUE[]]");
    }

    @Test
    void theFilesTextIsNeverTakenForAPattern() {
        assertThat(Phrase.of(PhraseCode.CONVERTER_COUNTS, "it's {0}").english())
                .isEqualTo("it's {0} holds a converter's counts, in no unit");
    }

    @Test
    void aLogKeepsTheCodesOfItsWarningsAndNotes() throws IOException {
        RecordedLog log =
                read("Time (s),Voltage (V),Current (A),Who\n0,12.6,-1,a\n1,12.5,-1,a\n2,x,-1,a\n3,12.4,-1,a\n")
                        .withNotesAmongWarnings();

        assertThat(log.warnings()).containsExactly("line 4: skipped, no readable voltage", "columns left out: \"Who\"");
        assertThat(log.warningPhrases())
                .extracting(Phrase::code)
                .containsExactly(PhraseCode.AT_LINE, PhraseCode.UNUSED_COLUMNS);
    }

    @Test
    void aRefusalKeepsItsCode() {
        UnreadableFileException refusal = assertThrows(UnreadableFileException.class, () -> read(""));

        assertThat(refusal).hasMessage("the file is empty");
        assertThat(refusal.phrase()).isEqualTo(Phrase.of(PhraseCode.EMPTY_FILE));
    }

    @Test
    void twoQuestionsAboutColumnsQuoteTheHeaderOnce() {
        AmbiguousLogException refusal =
                assertThrows(AmbiguousLogException.class, () -> read("Time (s),x,y\n0,1,2\n1,1,2\n2,1,2\n"));

        assertThat(refusal).hasMessage("no voltage column; line 1 has: \"Time (s), x, y\"; no current column");
        assertThat(refusal.questions().get(1).phrase())
                .isEqualTo(Phrase.of(PhraseCode.MISSING_COLUMN, PhraseCode.CURRENT));
    }

    @Test
    void aCallersOwnStringsBecomeVerbatimText() {
        List<String> warnings = Phrase.englishList(List.of(Phrase.of(PhraseCode.SMALLER_GAPS, 2)));
        warnings.add("mine");

        assertThat(warnings).isEqualTo(List.of("and 2 smaller gaps", "mine"));
        assertThat(Phrase.listOf(warnings))
                .containsExactly(Phrase.of(PhraseCode.SMALLER_GAPS, 2), Phrase.verbatim("mine"));
        assertThat(Phrase.listOf(List.of("mine"))).containsExactly(Phrase.verbatim("mine"));
        assertThat(new UnreadableFileException("mine").phrase()).isEqualTo(Phrase.verbatim("mine"));
    }
}
