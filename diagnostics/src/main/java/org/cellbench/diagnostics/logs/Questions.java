package org.cellbench.diagnostics.logs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.logs.AmbiguousLogException.Question;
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

    void ask(String cause, LogOptions.Setting... settings) {
        add(new Question(cause, List.of(settings)));
    }

    /** What the header holds follows a semicolon, and is said once. */
    private void add(Question question) {
        String cause = question.cause();
        int tail = cause.indexOf("; ");
        boolean said = tail > 0 && open.stream().anyMatch(each -> each.cause().endsWith(cause.substring(tail)));
        open.add(said ? new Question(cause.substring(0, tail), question.settings()) : question);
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
