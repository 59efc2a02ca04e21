package org.cellbench.diagnostics.phrases;

import java.text.MessageFormat;
import java.util.Locale;
import java.util.ResourceBundle;

/** The English wording of the codes. The service reads the same file with its other bundles. */
final class EnglishBundle {
    private static final ResourceBundle BUNDLE = ResourceBundle.getBundle("messages.readers", Locale.ROOT);

    private EnglishBundle() {}

    /** As in Spring's MessageSource, a text with no arguments is not a MessageFormat. */
    static String format(String key, Object[] arguments) {
        String pattern = BUNDLE.getString(key);
        return arguments.length == 0 ? pattern : new MessageFormat(pattern, Locale.ROOT).format(arguments);
    }

    /** With its placeholders, and with single apostrophes. */
    static String wording(PhraseCode code) {
        return BUNDLE.getString(code.key()).replace("''", "'");
    }
}
