package org.cellbench.diagnostics.tables;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates, with or without a time of day, in the usual spellings. */
public final class Dates {
    /** Of the day and the month, where the year comes last. */
    public enum Order {
        DMY,
        MDY
    }

    /** {@code offset} is null unless the cell names one. */
    public record Stamp(LocalDateTime local, @Nullable ZoneOffset offset) {
        public ZonedDateTime in(ZoneId zone) {
            return local.atZone(offset != null ? offset : zone);
        }
    }

    private static final int LONGEST_CHARS = 64;
    private static final String CLOCK =
            "(?<h>\\d\\d?)[:.h-](?<m>\\d\\d?)(?:[:.-](?<s>\\d\\d?)(?:[.,:](?<fraction>\\d{1,9}))?)? ?(?:(?<half>[AP])\\.? ?M\\.?)?";
    private static final Pattern DATED = Pattern.compile(
            "(?<a>\\d{1,4})(?<mark>[-/.]) ?(?<b>\\d\\d?)\\k<mark> ?(?<c>\\d{1,4})\\.?(?:(?:[T_]|,? +(?:at |às |- )?)"
                    + CLOCK + " ?(?<offset>Z|UTC|GMT|(?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d)?)?(?: (?-i:[A-Z]{3,5}))?)?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern WEEKDAY = Pattern.compile("^\\p{L}[\\p{L}-]+\\.?,? (?=\\d.*\\p{L}{3}|\\p{L}{3})");
    /** Each is rewritten as its numeric form. */
    private static final List<Pattern> NAMED_MONTH = List.of(
            Pattern.compile(
                    "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?(?:de )?(?<month>\\p{L}{3})\\p{L}*+\\.?,?[-/ ]?(?:de )?(?<year>\\d{4}|\\d\\d)"),
            Pattern.compile("(?<month>\\p{L}{3})\\p{L}*+\\.?[- ](?<day>\\d\\d?)(?:st|nd|rd|th)?,?[- ](?<year>\\d{4})"),
            Pattern.compile("(?<year>\\d{4})[-/ ](?<month>\\p{L}{3})\\p{L}*+\\.?[-/ ](?<day>\\d\\d?)"));

    /** As C and Java print a date: the year comes after the time. */
    private static final Pattern YEAR_LAST =
            Pattern.compile("(\\p{L}{3}) +(\\d\\d?) (\\d\\d:\\S+)(?: [A-Z]{3,5})? (\\d{4})");

    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)[T_ ](\\d\\d):?(\\d\\d):?(\\d\\d)");
    /** English, then Portuguese. */
    private static final List<String> MONTHS =
            List.of("jan feb mar apr may jun jul aug sep oct nov dec jan fev mar abr mai jun jul ago set out nov dez"
                    .split(" ", -1));

    private static final Pattern SERIAL_DATE = Pattern.compile("[3-6]\\d{4}([.,]\\d+)?");
    private static final LocalDateTime SERIAL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();

    private Dates() {}

    /** A spreadsheet's count of days. */
    public static LocalDateTime ofSerial(double days) {
        return SERIAL_ZERO.plus(
                Duration.ofMillis(Math.round(days * Duration.ofDays(1).toMillis())));
    }

    /** Null if it is no date. It takes a spreadsheet's date that has lost its format, too. */
    public static @Nullable LocalDate parseDay(String cell, Order order) {
        if (SERIAL_DATE.matcher(cell).matches()) {
            return ofSerial(Numbers.EITHER_MARK.parse(cell)).toLocalDate();
        }
        Stamp stamp = parse(cell, order);
        return stamp == null ? null : stamp.local().toLocalDate();
    }

    public static boolean isDate(String cell) {
        return parse(cell, Order.DMY) != null || parse(cell, Order.MDY) != null;
    }

    /** Whether the order makes a difference to it, and either gives a real date. */
    public static boolean isAmbiguous(String cell) {
        Stamp dayFirst = parse(cell, Order.DMY);
        Stamp monthFirst = parse(cell, Order.MDY);
        return dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
    }

    /** The order that this cell shows; null if it shows none. Nobody puts the month first between points. */
    public static @Nullable Order orderShownBy(String cell) {
        boolean dayFirst = parse(cell, Order.DMY) != null;
        if (dayFirst != (parse(cell, Order.MDY) != null)) {
            return dayFirst ? Order.DMY : Order.MDY;
        }
        return dayFirst && cell.length() > 4 && cell.lastIndexOf('.', 2) > 0 ? Order.DMY : null;
    }

    /** By the first that shows one. */
    public static Optional<Order> orderShownByAny(List<String> cells) {
        return cells.stream().map(Dates::orderShownBy).filter(Objects::nonNull).findFirst();
    }

    /** Null if it is no date. */
    public static @Nullable Stamp parse(String cell, Order order) {
        if (cell.length() > LONGEST_CHARS) {
            return null;
        }
        Matcher dated = DATED.matcher(cell);
        if (!dated.matches() && !dated.reset(inNumbers(cell)).matches()) {
            return null;
        }
        int a = number(dated, "a");
        int b = number(dated, "b");
        int c = number(dated, "c");
        try {
            LocalDate date = dated.group("a").length() == 4
                    ? LocalDate.of(a, b, c)
                    : order == Order.DMY ? LocalDate.of(fullYear(c), b, a) : LocalDate.of(fullYear(c), a, b);
            return new Stamp(date.atStartOfDay().plus(timeOfDay(dated)), offset(dated.group("offset")));
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static int fullYear(int year) {
        return year < 70 ? 2000 + year : year < 100 ? 1900 + year : year;
    }

    private static Duration timeOfDay(Matcher dated) {
        int hours = number(dated, "h");
        if (hours > 24 || number(dated, "m") > 59 || number(dated, "s") > 60) {
            throw new DateTimeException("no time of day");
        }
        String half = dated.group("half");
        if (half != null) {
            hours = hours % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
        }
        String nanos = (requireNonNullElse(dated.group("fraction"), "") + "000000000").substring(0, 9);
        return Duration.ofSeconds(hours * 3600L + number(dated, "m") * 60L + number(dated, "s"), Long.parseLong(nanos));
    }

    private static @Nullable ZoneOffset offset(@Nullable String text) {
        if (text == null) {
            return null;
        }
        String digits = text.toUpperCase(Locale.ROOT).replace("UTC", "").replace("GMT", "");
        return ZoneOffset.of(digits.isEmpty() ? "Z" : digits);
    }

    private static String inNumbers(String cell) {
        String text = YEAR_LAST.matcher(WEEKDAY.matcher(cell).replaceFirst("")).replaceFirst("$1 $2 $4 $3");
        for (Pattern form : NAMED_MONTH) {
            for (String spelling : List.of(cell, text)) {
                Matcher date = form.matcher(spelling);
                int month =
                        date.lookingAt() ? MONTHS.indexOf(date.group("month").toLowerCase(Locale.ROOT)) : -1;
                if (month >= 0) {
                    return fullYear(number(date, "year")) + "-" + (month % 12 + 1) + "-" + date.group("day")
                            + spelling.substring(date.end());
                }
            }
        }
        return COMPACT.matcher(cell).replaceFirst("$1-$2-$3 $4:$5:$6");
    }

    private static int number(Matcher match, String group) {
        return Integer.parseInt(requireNonNullElse(match.group(group), "0"));
    }
}
