package org.cellbench.diagnostics.logs;

import java.util.List;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.tables.UnreadableFileException;

/** A log that can be read once the user has settled something. */
public final class AmbiguousLogException extends UnreadableFileException {
    private static final long serialVersionUID = 1L;

    /** Any one of its settings would settle it. One that has none only helps to answer the others. */
    public record Question(Phrase phrase, List<LogOptions.Setting> settings) {
        public Question(String cause, List<LogOptions.Setting> settings) {
            this(Phrase.verbatim(cause), settings);
        }

        public String cause() {
            return phrase.english();
        }
    }

    private final transient List<Question> questions;

    AmbiguousLogException(Phrase cause, LogOptions.Setting... settings) {
        this(List.of(new Question(cause, List.of(settings))));
    }

    AmbiguousLogException(List<Question> questions) {
        super(Phrase.joined("; ", questions.stream().map(Question::phrase).toList()));
        this.questions = List.copyOf(questions);
    }

    /** Each needs its answer. */
    public List<Question> questions() {
        return questions;
    }

    /** Of all the questions. */
    public List<LogOptions.Setting> settings() {
        return questions.stream()
                .flatMap(question -> question.settings().stream())
                .distinct()
                .toList();
    }
}
