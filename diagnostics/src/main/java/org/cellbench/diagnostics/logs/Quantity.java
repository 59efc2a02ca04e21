package org.cellbench.diagnostics.logs;

import java.util.Locale;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** What a column of a log can hold. */
public enum Quantity {
    TIME,
    VOLTAGE,
    CURRENT,
    TEMPERATURE,
    /** The tester's own count of ampere-hours. */
    COUNTER;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    Phrase phrase() {
        return Phrase.of(
                switch (this) {
                    case TIME -> PhraseCode.TIME;
                    case VOLTAGE -> PhraseCode.VOLTAGE;
                    case CURRENT -> PhraseCode.CURRENT;
                    case TEMPERATURE -> PhraseCode.TEMPERATURE;
                    case COUNTER -> PhraseCode.COUNTER;
                });
    }
}
