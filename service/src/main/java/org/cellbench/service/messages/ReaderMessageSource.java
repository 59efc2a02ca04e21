package org.cellbench.service.messages;

import static java.util.Objects.requireNonNullElse;

import java.text.MessageFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.support.AbstractMessageSource;
import org.springframework.stereotype.Component;

/** Gives templates the same words and units as the code gets. */
@Component("messageSource")
class ReaderMessageSource extends AbstractMessageSource {
    @Override
    protected @Nullable String getMessageInternal(
            @Nullable String code, Object @Nullable [] values, @Nullable Locale locale) {
        return code == null
                ? null
                : Messages.find(code, requireNonNullElse(values, new Object[0])).orElse(null);
    }

    @Override
    protected @Nullable MessageFormat resolveCode(String code, Locale locale) {
        return null;
    }
}
