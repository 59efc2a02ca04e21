package org.cellbench.diagnostics.logs;

import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Numbers as people and spreadsheets write them. */
final class Numbers {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern ONLY_A_DECIMAL_COMMA =
            Pattern.compile("[+-]?(0,\\d+|[\\d.]+,(\\d{1,2}|\\d{4,}))([eE].*)?");
    private static final Pattern DECIMAL_POINT = Pattern.compile("[+-]?[\\d,]*\\.\\d+([eE].*)?");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
    private static final int LONGEST_CHARS = 40;

    private final boolean decimalComma;

    /** One file has one decimal mark; {@code cells} are its numbers. */
    Numbers(Supplier<Stream<String>> cells) {
        decimalComma = cells.get().filter(Numbers::isShort).anyMatch(ONLY_A_DECIMAL_COMMA.asMatchPredicate())
                || cells.get().filter(Numbers::isShort).noneMatch(DECIMAL_POINT.asMatchPredicate());
    }

    /** NaN if the cell is no number. */
    double parse(String cell) {
        if (!isShort(cell)) {
            return Double.NaN;
        }
        String text = cell.replace('−', '-').replace(" ", "").replace("'", "");
        if ((decimalComma ? GROUPED_BY_POINTS : GROUPED_BY_COMMAS).matcher(text).matches()) {
            text = text.replace(decimalComma ? "." : ",", "");
        }
        text = text.replace(',', '.');
        return NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    }

    private static boolean isShort(String cell) {
        return cell.length() <= LONGEST_CHARS;
    }
}
