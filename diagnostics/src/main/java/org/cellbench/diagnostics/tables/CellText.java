package org.cellbench.diagnostics.tables;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a workbook's typed cells as text, alike for every kind of workbook. Dates come out as ISO text. */
final class CellText {
    /** A smaller number of days in a date's format is a span of time. */
    private static final double DATE_FROM_DAYS = 10_000;

    private static final double MILLISECONDS_A_DAY = Duration.ofDays(1).toMillis();
    private static final int DAYS_FROM_1900_TO_1904 = 1_462;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[(?![hms]+])[^]]*]|(?i:General)");
    private static final Pattern LEADING_ZEROS = Pattern.compile("(?:\\[\\$-\\w+])?(00+)");
    private static final Pattern DATE_LETTERS = Pattern.compile("(?i)[dyhs]");

    private final boolean from1904;
    private final Map<String, Boolean> isDateByFormat = new HashMap<>();

    CellText(boolean from1904) {
        this.from1904 = from1904;
    }

    /** A number under one of Excel's formats. {@code digits} is how the file wrote it. */
    String formatted(double value, String digits, int formatId, String format) {
        Matcher zeros = LEADING_ZEROS.matcher(format);
        if (zeros.matches() && value >= 0 && value == Math.rint(value)) {
            // The sheet shows 00123, and that is the tag.
            String whole = digitsOf(value);
            return "0".repeat(Math.max(0, zeros.group(1).length() - whole.length())) + whole;
        } else if (!isDate(formatId, format)) {
            return number(digits);
        }
        return days(value + (from1904 && value >= DATE_FROM_DAYS ? DAYS_FROM_1900_TO_1904 : 0));
    }

    static String digitsOf(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    /** A fourth decimal shows that the point in 1.234 does not group thousands. */
    static String number(String digits) {
        int point = digits.indexOf('.');
        return point >= 0 && point == digits.length() - 4 && !digits.matches(".*[eE].*") ? digits + "0" : digits;
    }

    static String date(LocalDateTime date) {
        return span(Duration.between(Dates.ofSerial(0), date));
    }

    static String span(Duration span) {
        return days(span.plusNanos(500_000).toMillis() / MILLISECONDS_A_DAY);
    }

    private static String days(double days) {
        if (!(days >= 0)) {
            return number(digitsOf(days));
        } else if (days >= DATE_FROM_DAYS) {
            return Dates.ofSerial(days).toString();
        }
        Duration span = Duration.ofMillis(Math.round(days * MILLISECONDS_A_DAY));
        return span.toHours() + ":" + padded(span.toMinutesPart(), 100) + ":" + padded(span.toSecondsPart(), 100) + "."
                + padded(span.toMillisPart(), 1000);
    }

    private static String padded(int value, int powerOfTen) {
        return String.valueOf(powerOfTen + value).substring(1);
    }

    private boolean isDate(int formatId, String format) {
        boolean builtIn = (formatId >= 14 && formatId <= 22) || (formatId >= 45 && formatId <= 47);
        return builtIn
                || isDateByFormat.computeIfAbsent(
                        format,
                        key -> DATE_LETTERS
                                .matcher(LITERALS.matcher(key).replaceAll(""))
                                .find());
    }
}
