package org.cellbench.service.messages;

import java.math.BigDecimal;
import java.util.Optional;
import org.cellbench.diagnostics.phrases.Phrase;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Looks up the messages in {@code messages/}, for the {@linkplain Preferences#current current preferences}. */
@Component
public final class Messages {

    /** The source is static, since records and enums format messages too. Templates get it as a bean. */
    private static final MessageSource SOURCE = new PreferenceMessageSource();

    private Messages() {}

    @Bean
    static MessageSource messageSource() {
        return SOURCE;
    }

    public static String of(String key, @Nullable Object... values) {
        return find(key, values).orElseThrow(() -> new IllegalArgumentException("No message has the key " + key));
    }

    public static String of(Phrase phrase) {
        return phrase.render(Messages::of, Messages::withDecimalMark);
    }

    public static Optional<String> find(String key, @Nullable Object... values) {
        return Optional.ofNullable(
                SOURCE.getMessage(key, values, null, Preferences.current().getLocale()));
    }

    /** Formats a number with all of its digits, and no grouping. */
    public static String plain(double value) {
        return withDecimalMark(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }

    public static String withDecimalMark(String number) {
        return Preferences.current().language().hasDecimalComma() ? number.replace('.', ',') : number;
    }

    /** Returns the message with this key. A text that is no key, such as a parameter's name, is returned as it is. */
    public static String label(String keyOrText) {
        return find(keyOrText).orElse(keyOrText);
    }
}
