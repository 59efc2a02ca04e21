package org.cellbench.diagnostics.logs;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbench.diagnostics.logs.LogOptions.DateOrder;

/** Reads a time column, row after row: plain numbers, clock times, or dates with times. */
final class Times {
    private static final String CLOCK =
            "(?<h>\\d{1,4}):(?<m>\\d\\d)(?::(?<s>\\d\\d(?:[.,]\\d{1,9})?))? ?(?<half>[AP]M)?";
    private static final Pattern CLOCK_ONLY = Pattern.compile(CLOCK, Pattern.CASE_INSENSITIVE);
    private static final Pattern DATED = Pattern.compile(
            "(?<a>\\d{1,4})[-/.](?<b>\\d{1,2})[-/.](?<c>\\d{1,4})(?:(?:T|,? )" + CLOCK
                    + " ?(?<offset>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?",
            Pattern.CASE_INSENSITIVE);
    private static final List<Pattern> NAMED_MONTH = List.of(
            Pattern.compile(
                    "(?<day>\\d\\d?)[-/ ](?:de )?(?<month>\\p{L}{3})\\p{L}*\\.?[-/ ](?:de )?(?<year>\\d{4}|\\d\\d)"),
            Pattern.compile("(?<month>\\p{L}{3})\\p{L}*\\.? (?<day>\\d\\d?),? (?<year>\\d{4})"));
    /** English, then Portuguese. */
    private static final List<String> MONTHS =
            List.of("jan feb mar apr may jun jul aug sep oct nov dec jan fev mar abr mai jun jul ago set out nov dez"
                    .split(" ", -1));

    private static final double DAY_S = 86_400;
    /** A plain time past this is a date: September 2001 in Unix time. */
    private static final double UNIX_TIME_FROM_S = 1e9;

    private final Column column;
    private final Numbers numbers;
    private final ZoneId zone;
    private final DateOrder order;
    private double previousS = Double.NaN;
    private double daysPassedS;

    Times(Column column, Numbers numbers, LogOptions options, List<String> cells) throws UnreadableLogException {
        this.column = column;
        this.numbers = numbers;
        this.zone = options.zone();
        this.order = options.dateOrder() != null ? options.dateOrder() : dateOrder(cells);
        if (cells.stream().anyMatch(Pattern.compile("\\d+:\\d\\d([.,]\\d+)?").asMatchPredicate())) {
            throw new UnreadableLogException(
                    "times with one colon could be hours and minutes, or minutes and seconds; write them as h:mm:ss");
        }
    }

    static boolean isDate(double seconds) {
        return seconds >= UNIX_TIME_FROM_S;
    }

    /** Seconds, in Unix time if the cell has a date; NaN if it is no time. */
    double next(String cell) {
        Matcher dated = DATED.matcher(withNumericMonth(cell));
        Matcher clock = CLOCK_ONLY.matcher(cell);
        double seconds;
        if (dated.matches()) {
            seconds = unixSeconds(dated);
        } else if (clock.matches()) {
            if (secondsOfDay(clock) + daysPassedS < previousS - DAY_S / 2) {
                daysPassedS += DAY_S;
            }
            seconds = secondsOfDay(clock) + daysPassedS;
        } else {
            seconds = numbers.read(cell, column);
        }
        previousS = Double.isNaN(seconds) ? previousS : seconds;
        return seconds;
    }

    private double unixSeconds(Matcher dated) {
        int a = number(dated, "a");
        int b = number(dated, "b");
        int c = number(dated, "c");
        int year = c < 100 ? 2000 + c : c;
        try {
            LocalDate date = isYearFirst(dated)
                    ? LocalDate.of(a, b, c)
                    : order == DateOrder.DMY ? LocalDate.of(year, b, a) : LocalDate.of(year, a, b);
            long millis = dated.group("h") == null ? 0 : Math.round(secondsOfDay(dated) * 1000);
            String offset = dated.group("offset");
            ZonedDateTime time = date.atStartOfDay()
                    .plus(Duration.ofMillis(millis))
                    .atZone(offset == null ? zone : ZoneId.of(offset.toUpperCase(Locale.ROOT)));
            double seconds = time.toInstant().toEpochMilli() / 1000.0;
            // The hour that summer time's end repeats: once the clock has gone back, it is the second pass.
            return seconds < previousS - 60
                    ? time.withLaterOffsetAtOverlap().toInstant().toEpochMilli() / 1000.0
                    : seconds;
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    private static double secondsOfDay(Matcher clock) {
        int hours = number(clock, "h");
        String half = clock.group("half");
        if (half != null) {
            hours = hours % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        }
        String seconds = requireNonNullElse(clock.group("s"), "0");
        return hours * 3600.0 + number(clock, "m") * 60.0 + Double.parseDouble(seconds.replace(',', '.'));
    }

    private static DateOrder dateOrder(List<String> cells) throws UnreadableLogException {
        String undecided = null;
        for (String cell : cells) {
            Matcher dated = DATED.matcher(cell);
            if (dated.matches() && !isYearFirst(dated)) {
                if (number(dated, "a") > 12 || number(dated, "b") > 12) {
                    return number(dated, "a") > 12 ? DateOrder.DMY : DateOrder.MDY;
                }
                undecided = number(dated, "a") == number(dated, "b") ? undecided : cell;
            }
        }
        if (undecided != null) {
            throw new UnreadableLogException("the date " + LogTable.quoted(undecided)
                    + " could be day first or month first; give --date-order dmy or mdy");
        }
        return DateOrder.DMY;
    }

    /** Turns "25 Mar 2017" and "March 25, 2017" into 2017-3-25, and leaves any other cell as it is. */
    private static String withNumericMonth(String cell) {
        for (Pattern form : NAMED_MONTH) {
            Matcher date = form.matcher(cell);
            int month = date.lookingAt() ? MONTHS.indexOf(date.group("month").toLowerCase(Locale.ROOT)) : -1;
            if (month >= 0) {
                String year = date.group("year");
                return (year.length() == 2 ? "20" : "") + year + "-" + (month % 12 + 1) + "-" + date.group("day")
                        + cell.substring(date.end());
            }
        }
        return cell;
    }

    private static boolean isYearFirst(Matcher dated) {
        return dated.end("a") - dated.start("a") == 4;
    }

    private static int number(Matcher match, String group) {
        return Integer.parseInt(match.group(group));
    }
}
