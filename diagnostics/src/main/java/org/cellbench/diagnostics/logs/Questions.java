package org.cellbench.diagnostics.logs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.logs.AmbiguousLogException.Question;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.jspecify.annotations.Nullable;

/** Gathers what a log leaves open while the reading goes on as far as it can, so that one refusal asks it all. */
final class Questions {
    interface Step<T> {
        @Nullable
        T take() throws IOException;
    }

    private final List<Question> open = new ArrayList<>();

    /** Empty if the step has a question. */
    <T> Optional<T> attempt(Step<T> step) throws IOException {
        try {
            return Optional.ofNullable(step.take());
        } catch (AmbiguousLogException e) {
            e.questions().forEach(this::add);
            return Optional.empty();
        }
    }

    void ask(Phrase cause, LogOptions.Setting... settings) {
        add(new Question(cause, List.of(settings)));
    }

    /** A question about a column is a list of two: what is lacking, and what the header holds. The second is said once. */
    private void add(Question question) {
        Phrase cause = question.phrase();
        boolean said = cause.code() == PhraseCode.LIST
                && open.stream()
                        .anyMatch(each -> each.phrase()
                                .arguments()
                                .contains(cause.arguments().get(1)));
        open.add(said ? new Question(cause.arguments().get(0), question.settings()) : question);
    }

    boolean isEmpty() {
        return open.isEmpty();
    }

    boolean asksFor(LogOptions.Setting setting) {
        return open.stream().anyMatch(question -> question.settings().contains(setting));
    }

    AmbiguousLogException refusal() {
        return new AmbiguousLogException(open);
    }
}
