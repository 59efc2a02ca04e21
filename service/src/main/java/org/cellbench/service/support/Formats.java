package org.cellbench.service.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Numbers, times and links for pages; templates reach it as {@code fmt}. What was not measured shows as a dash. */
@Component
public class Formats {
    private static final String NOTHING = "–";
    private static final DateTimeFormatter DATE_TIME = DateTimeFormatter.ofPattern("d MMM yyyy, HH:mm", Locale.ENGLISH);

    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("d MMM yyyy", Locale.ENGLISH);

    private static final DateTimeFormatter MONTH = DateTimeFormatter.ofPattern("MMM yyyy", Locale.ENGLISH);

    private final Clock clock;

    Formats(Clock clock) {
        this.clock = clock;
    }

    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** A tag may hold any character, so it is escaped as one path segment. */
    public static String batteryPath(String tag) {
        return "/batteries/" + URLEncoder.encode(tag, UTF_8).replace("+", "%20");
    }

    /** The readers' causes and warnings are phrases. */
    public static String sentence(String phrase) {
        return phrase.substring(0, 1).toUpperCase(Locale.ROOT) + phrase.substring(1) + ".";
    }

    /** To four significant digits, for what may be a coin cell's or a substation's. */
    public String significant(@Nullable Number value, String unit) {
        double size = value == null || value.doubleValue() == 0 ? 1 : Math.abs(value.doubleValue());
        if (value != null && size < 0.1 && Set.of("A", "Ah", "Wh").contains(unit)) {
            return significant(value.doubleValue() * 1000, "m" + unit);
        }
        return number(value, Math.max(0, Math.min(5, 3 - (int) Math.floor(Math.log10(size)))), unit);
    }

    public String percent(@Nullable Number share, int decimals) {
        return scaled(share, 100, decimals, "%");
    }

    /** Rounded down, as verdicts are. */
    public String wholePercent(double share) {
        return number(Math.floor(share * 100), 0, "%");
    }

    public String signed(double value, String unit) {
        long whole = Math.round(value);
        return (whole > 0 ? "+" : whole < 0 ? "−" : "") + number(Math.abs(whole), 0, unit);
    }

    public String month(@Nullable Instant time) {
        return time == null ? NOTHING : MONTH.format(time.atZone(ZoneOffset.UTC));
    }

    public String batteryLink(String tag) {
        return batteryPath(tag);
    }

    public String amount(double value, String unit) {
        return plain(value) + "\u00a0" + unit;
    }

    public String number(@Nullable Number value, int decimals, String unit) {
        if (value == null) {
            return NOTHING;
        }
        return BigDecimal.valueOf(value.doubleValue())
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString()
                + (unit.isEmpty() ? "" : "\u00a0" + unit);
    }

    public String scaled(@Nullable Number value, double factor, int decimals, String unit) {
        return number(value == null ? null : value.doubleValue() * factor, decimals, unit);
    }

    /** Thousandths of a unit, to about three significant digits. */
    public String thousandths(@Nullable Number value, String unit) {
        double size = value == null ? 0 : Math.abs(value.doubleValue());
        return scaled(value, 0.001, size < 1_000 ? 3 : size < 100_000 ? 2 : 0, unit);
    }

    public String magnitude(@Nullable Number thousandths, String unit) {
        return thousandths(thousandths == null ? null : Math.abs(thousandths.doubleValue()), unit);
    }

    /** A single cell gets a digit more. */
    public String volts(@Nullable Long millivolts) {
        return scaled(millivolts, 0.001, millivolts != null && Math.abs(millivolts) < 5_000 ? 3 : 2, "V");
    }

    public String date(@Nullable Instant time, ZoneId zone) {
        return time == null ? NOTHING : DATE.format(time.atZone(zone));
    }

    public String dateTime(@Nullable Instant time, ZoneId zone) {
        return time == null ? NOTHING : DATE_TIME.format(time.atZone(zone));
    }

    public String duration(@Nullable Number seconds) {
        if (seconds == null) {
            return NOTHING;
        }
        Duration span = Duration.ofSeconds(Math.round(seconds.doubleValue()));
        if (span.toDays() >= 2) {
            return span.toDays() + " days";
        } else if (span.toHours() > 0) {
            return span.toHours() + " h " + span.toMinutesPart() + " min";
        }
        return span.toMinutes() >= 2 ? span.toMinutes() + " min" : span.toSeconds() + " s";
    }

    public String heard(@Nullable Instant time) {
        return time == null ? "Never heard" : "Heard " + ago(time);
    }

    public String ago(Instant time) {
        return duration(Math.max(0, Duration.between(time, clock.instant()).toSeconds())) + " ago";
    }
}
