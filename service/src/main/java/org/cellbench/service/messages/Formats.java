package org.cellbench.service.messages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.cellbench.diagnostics.capacity.CapacityLimits;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.phrases.Phrase;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Formats numbers, times and links for the current user. Templates use it as {@code fmt}. Null shows as a dash. */
@Component
public record Formats(Clock clock) {
    public static final String NOTHING = "–";

    /** Browsers and servers rewrite a path with a dot segment, and refuse one with a control character. */
    private static final Pattern UNFIT_FOR_PATH = Pattern.compile("(^|[/\\\\])\\.\\.?(\\z|[/\\\\])|\\p{Cc}");

    public static String plain(double value) {
        return Messages.plain(value);
    }

    /** Escapes the tag as one path segment. For a tag that fits in no path, it links to the tag's runs. */
    public static String batteryPath(String tag) {
        return (fitsInPath(tag) ? "/batteries/" : "/runs?battery=")
                + URLEncoder.encode(tag, UTF_8).replace("+", "%20");
    }

    public static boolean fitsInPath(String tag) {
        return !UNFIT_FOR_PATH.matcher(tag).find();
    }

    public static String sentence(Phrase phrase) {
        String own = Messages.of(phrase);
        return own.substring(0, 1).toUpperCase(Locale.ROOT) + own.substring(1) + ".";
    }

    /** Shows four significant digits, for figures that range from a coin cell's to a substation's. */
    public static String significant(@Nullable Number value, String unit) {
        double size = value == null || value.doubleValue() == 0 ? 1 : Math.abs(value.doubleValue());
        if (value != null && size < 0.1 && Set.of("A", "Ah", "Wh").contains(unit)) {
            return significant(value.doubleValue() * 1000, "m" + unit);
        }
        return number(value, Math.max(0, Math.min(5, 3 - (int) Math.floor(Math.log10(size)))), unit);
    }

    public static String percent(@Nullable Number share, int decimals) {
        return scaled(share, 100, decimals, "%");
    }

    /** The percentage is rounded down, as it is for verdicts. */
    public static String wholePercent(double share) {
        return number(Math.floor(CapacityLimits.percent(share)), 0, "%");
    }

    public static String signed(double value, String unit) {
        long whole = Math.round(value);
        return (whole > 0 ? "+" : whole < 0 ? "−" : "") + number(Math.abs(whole), 0, unit);
    }

    public static String money(@Nullable Double amount) {
        return number(amount, 2, "");
    }

    public static String amount(double value, String unit) {
        return plain(value) + "\u00a0" + unit;
    }

    public static String number(@Nullable Number value, int decimals, String unit) {
        if (value == null) {
            return NOTHING;
        }
        return Messages.withDecimalMark(rounded(value, decimals).toPlainString())
                + (unit.isEmpty() ? "" : "\u00a0" + unit);
    }

    public static BigDecimal rounded(Number value, int decimals) {
        return BigDecimal.valueOf(value.doubleValue()).setScale(decimals, RoundingMode.HALF_UP);
    }

    public static String scaled(@Nullable Number value, double factor, int decimals, String unit) {
        return number(value == null ? null : value.doubleValue() * factor, decimals, unit);
    }

    /** Converts from thousandths of a unit, and shows about three significant digits. */
    public static String thousandths(@Nullable Number value, String unit) {
        double size = value == null ? 0 : Math.abs(value.doubleValue());
        return scaled(value, 0.001, size < 1_000 ? 3 : size < 100_000 ? 2 : 0, unit);
    }

    public static String magnitude(@Nullable Number thousandths, String unit) {
        return thousandths(thousandths == null ? null : Math.abs(thousandths.doubleValue()), unit);
    }

    /** A single cell's voltage gets one more decimal. */
    public static String volts(@Nullable Long millivolts) {
        return scaled(millivolts, 0.001, millivolts != null && Math.abs(millivolts) < 5_000 ? 3 : 2, "V");
    }

    public static String temperature(@Nullable Double celsius) {
        Preferences preferences = Preferences.current();
        return number(celsius == null ? null : preferences.degrees(celsius), 0, preferences.degreeUnit());
    }

    /** Returns text such as "AGM · 12 V · 60 Ah (20 h) · 600 CCA (SAE) · 110 min reserve". */
    public static String rating(Rating rating) {
        List<String> parts = new ArrayList<>();
        parts.add(Messages.of("chemistry." + rating.chemistry()));
        parts.add(
                rating.chemistry().isLeadAcid()
                        ? amount(rating.cells() * 2.0, "V")
                        : Messages.of("rating.cells", rating.cells()));
        if (rating.hasAh()) {
            parts.add(amount(rating.ratedAh(), "Ah") + capacityTerms(rating));
        }
        if (rating.ratedCca() != null) {
            parts.add(rating.ratedCca() + "\u00a0CCA (" + rating.ccaStandard() + ")");
        } else if (rating.suitsLoadTest()) {
            parts.add(Messages.of("rating.noCca"));
        }
        Double reserveMinutes = rating.reserveMinutes();
        if (reserveMinutes != null) {
            parts.add(Messages.of("rating.reserve", amount(reserveMinutes, "min")));
        }
        return String.join(" · ", parts);
    }

    private static String capacityTerms(Rating rating) {
        Double hours = rating.ratedHours();
        Double endVolts = rating.endVoltsPerCell();
        List<String> terms = new ArrayList<>();
        if (hours != null) {
            terms.add(amount(hours, "h"));
        }
        if (endVolts != null) {
            terms.add(Messages.of("rating.endVolts", amount(endVolts, "V")));
        }
        return terms.isEmpty() ? "" : " (" + String.join(" ", terms) + ")";
    }

    public static String month(@Nullable Instant time) {
        return time == null ? NOTHING : pattern("MMM yyyy").format(time.atZone(ZoneOffset.UTC));
    }

    public static String day(@Nullable LocalDate day) {
        return day == null
                ? NOTHING
                : pattern(Preferences.current().language().datePattern()).format(day);
    }

    public static String date(@Nullable Instant time, ZoneId zone) {
        return day(time == null ? null : LocalDate.ofInstant(time, zone));
    }

    public static String dateTime(@Nullable Instant time, ZoneId zone) {
        return time == null
                ? NOTHING
                : date(time, zone) + ", " + pattern("HH:mm").format(time.atZone(zone));
    }

    private static DateTimeFormatter pattern(String letters) {
        return DateTimeFormatter.ofPattern(letters, Preferences.current().getLocale());
    }

    public static String duration(@Nullable Number seconds) {
        if (seconds == null) {
            return NOTHING;
        }
        Duration span = Duration.ofSeconds(Math.round(seconds.doubleValue()));
        if (span.toDays() >= 2) {
            return Messages.of("format.days", span.toDays());
        } else if (span.toHours() > 0) {
            return span.toHours() + " h " + span.toMinutesPart() + " min";
        }
        return span.toMinutes() >= 2 ? span.toMinutes() + " min" : span.toSeconds() + " s";
    }

    public String heard(@Nullable Instant time) {
        return time == null ? Messages.of("format.neverHeard") : Messages.of("format.lastHeard", ago(time));
    }

    public String ago(Instant time) {
        return Messages.of(
                "format.ago",
                duration(Math.max(0, Duration.between(time, clock.instant()).toSeconds())));
    }
}
