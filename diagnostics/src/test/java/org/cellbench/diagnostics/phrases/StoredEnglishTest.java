package org.cellbench.diagnostics.phrases;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

@NullMarked
class StoredEnglishTest {
    private static Stream<String> codes(Phrase phrase) {
        return phrase.code() == PhraseCode.TEXT
                ? Stream.empty()
                : Stream.concat(
                        Stream.of(phrase.code().name()),
                        phrase.arguments().stream().flatMap(StoredEnglishTest::codes));
    }

    /** If a rewording fails this test, StoredEnglish has to learn the old wording, because old backups still hold it. */
    @ParameterizedTest
    @CsvFileSource(resources = "/phrases/stored-english.txt", delimiter = '|', quoteCharacter = '`')
    void everyWarningThatWasStoredIsRecognisedAndReadsTheSame(String codes, String english) {
        Phrase phrase = StoredEnglish.toPhrase(english);

        assertThat(codes(phrase)).containsExactly(codes.split(" ", -1));
        assertThat(phrase.english()).isEqualTo(english);
    }

    @Test
    void whatFitsNoWordingIsKeptAsText() {
        assertThat(StoredEnglish.toPhrase("it's {0} of 1.5")).isEqualTo(Phrase.verbatim("it's {0} of 1.5"));
    }
}
