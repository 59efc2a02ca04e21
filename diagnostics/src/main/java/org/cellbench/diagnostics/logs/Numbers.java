package org.cellbench.diagnostics.logs;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Numbers as people and spreadsheets write them. */
final class Numbers {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern ONLY_A_DECIMAL_COMMA =
            Pattern.compile("\\D?(0,\\d+|[\\d.]+,(\\d{1,2}|\\d{4,}))([^\\d.,].*)?");
    private static final Pattern DECIMAL_POINT = Pattern.compile("\\D?[\\d,]*\\.\\d+([^\\d.,].*)?");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(.*\\d) ?°?([A-Za-z]+)");
    private static final int LONGEST_CHARS = 40;

    private final boolean decimalComma;

    /** One file has one decimal mark; {@code cells} are its numbers. */
    Numbers(Supplier<Stream<String>> cells) {
        Predicate<Pattern> seen = pattern -> cells.get()
                .filter(Numbers::isShort)
                .anyMatch(cell -> pattern.matcher(cell).matches());
        decimalComma = seen.test(ONLY_A_DECIMAL_COMMA) || !seen.test(DECIMAL_POINT);
    }

    /** In the column's standard unit. A cell may carry a unit of its own, which then counts. NaN if it is no number. */
    double read(String cell, Column column) {
        Matcher withUnit = NUMBER_AND_UNIT.matcher(cell);
        if (isShort(cell) && withUnit.matches()) {
            return column.withUnit(withUnit.group(2).toLowerCase(Locale.ROOT))
                    .map(own -> own.convert(parse(withUnit.group(1))))
                    .orElse(Double.NaN);
        }
        return column.convert(parse(cell));
    }

    private double parse(String cell) {
        if (!isShort(cell)) {
            return Double.NaN;
        }
        String text = cell.replace('−', '-')
                .replace(" ", "")
                .replace("'", "")
                .replaceFirst("^\\((.*)\\)$", "-$1")
                .replaceFirst("^(.*)-$", "-$1");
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
