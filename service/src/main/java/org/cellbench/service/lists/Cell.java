package org.cellbench.service.lists;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a list.
 *
 * @param value what files hold and sorting uses: a String, BigDecimal, LocalDate or LocalDateTime
 * @param text what pages show
 * @param tone the colour and icon, if the cell is a badge
 */
public record Cell(
        @Nullable Object value,
        String text,
        @Nullable String href,
        @Nullable String tone,
        @Nullable String note,
        boolean simulated,
        List<Action> actions) {
    public static final Cell EMPTY = of(null, Formats.NOTHING);

    /** A long code, such as a serial number, cannot wrap and would push the other columns out of view. */
    private static final Pattern LONG_CODE = Pattern.compile("[^\\s-]{20}|[^\\s\\p{Ll}-]{10}");

    /** A button that posts to {@code path}. One with a warning has to be confirmed first. */
    public record Action(
            String label, String path, @Nullable String warning) {}

    public static Cell of(@Nullable Object value, String text) {
        return new Cell(value, text, null, null, null, false, List.of());
    }

    public static Cell text(@Nullable String text) {
        return text == null ? EMPTY : of(text, text);
    }

    public static Cell number(@Nullable Number value, int decimals, String unit) {
        return value == null ? EMPTY : of(Formats.rounded(value, decimals), Formats.number(value, decimals, unit));
    }

    /** Shows a number with all of its digits. */
    public static Cell exact(@Nullable Number value) {
        return value == null
                ? EMPTY
                : of(BigDecimal.valueOf(value.doubleValue()).stripTrailingZeros(), Formats.plain(value.doubleValue()));
    }

    /** The percentage is rounded down, as it is for verdicts. */
    public static Cell percent(@Nullable Double share) {
        return number(share == null ? null : Math.floor(share * 100), 0, "%");
    }

    public static Cell day(@Nullable LocalDate day) {
        return of(day, Formats.day(day));
    }

    public static Cell date(@Nullable Instant time, ZoneId zone) {
        return day(time == null ? null : LocalDate.ofInstant(time, zone));
    }

    public static Cell dateTime(@Nullable Instant time, ZoneId zone) {
        return time == null ? EMPTY : of(LocalDateTime.ofInstant(time, zone).withNano(0), Formats.dateTime(time, zone));
    }

    public static Cell badge(String tone, String text) {
        return new Cell(text, text, null, tone, null, false, List.of());
    }

    /** Makes a badge of a code that has a message under {@code prefix}, and a tone under {@code tonePrefix}. */
    public static Cell coded(String prefix, String tonePrefix, @Nullable Enum<?> code) {
        return code == null ? EMPTY : badge(Messages.of(tonePrefix + "." + code), Messages.of(prefix + "." + code));
    }

    public static Cell flag(boolean value) {
        return text(Messages.of(value ? "label.yes" : "label.no"));
    }

    public static Cell battery(String tag, boolean simulated) {
        return text(tag).linkedTo(Formats.batteryPath(tag)).markedSimulated(simulated);
    }

    public static Cell buttons(Action... actions) {
        return new Cell(null, "", null, null, null, false, List.of(actions));
    }

    public boolean isDay() {
        return value instanceof LocalDate;
    }

    public boolean hasLongCode() {
        return value instanceof String && LONG_CODE.matcher(text).find();
    }

    public Cell linkedTo(@Nullable String path) {
        return new Cell(value, text, value == null ? null : path, tone, note, simulated, actions);
    }

    /** Adds small print under the text. Files have no notes, so an important note also needs a column. */
    public Cell noted(@Nullable String smallPrint) {
        return new Cell(value, text, href, tone, smallPrint, simulated, actions);
    }

    public Cell markedSimulated(boolean is) {
        return new Cell(value, text, href, tone, note, is, actions);
    }
}
