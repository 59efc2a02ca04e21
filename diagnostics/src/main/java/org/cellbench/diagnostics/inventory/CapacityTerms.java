package org.cellbench.diagnostics.inventory;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbench.diagnostics.tables.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The terms that a heading or a cell may write beside a capacity, as in "200 Ah C10" or "Ah at 8 h to 1.75 V".
 *
 * @param rest the text without them
 */
record CapacityTerms(
        String rest, @Nullable Double hours, @Nullable Double endVolts) {
    private static final int LONGEST_CHARS = 120;
    private static final Pattern TERMS =
            Pattern.compile("(?iu)(?:[@,/] ?|\\b(?:at|em) )?(?:(?:(?<!\\p{L})|(?<=ah))c ?[/-]? ?(\\d{1,3})(?!\\d)"
                    + "|(?<![\\d.,])(\\d{1,3}(?:[.,]\\d+)?)[ -]?(?:h|hrs?|hours?|horas?)\\b\\.?)(?: rate)?"
                    + "(?:[ ,/]*(?:to |até )?(\\d\\d?[.,]\\d+) ?v(?:pc|/cell|/célula| per cell)?\\b)?");

    static CapacityTerms in(String text) {
        Matcher terms = TERMS.matcher(text);
        if (text.length() > LONGEST_CHARS || !terms.find()) {
            return new CapacityTerms(text, null, null);
        }
        double hours = Numbers.EITHER_MARK.parse(requireNonNullElse(terms.group(1), terms.group(2)));
        Double endVolts = terms.group(3) == null ? null : Numbers.EITHER_MARK.parse(terms.group(3));
        return new CapacityTerms(
                terms.replaceFirst(" ").replaceAll("[(\\[] *[)\\]]", "").strip(), hours, endVolts);
    }
}
