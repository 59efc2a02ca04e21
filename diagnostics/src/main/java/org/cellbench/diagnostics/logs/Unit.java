package org.cellbench.diagnostics.logs;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Label;

/** The units that logs use, each with its spellings. */
public enum Unit {
    MICROSECONDS(Quantity.TIME, 1e-6, "us usec micros microseconds?"),
    MILLISECONDS(Quantity.TIME, 1e-3, "ms msecs? millis milliseconds? milissegundos?"),
    SECONDS(Quantity.TIME, 1, "s secs? seconds? segs? segundos? sek ssx*"),
    MINUTES(Quantity.TIME, 60, "min mins minutes? minutos?"),
    HOURS(Quantity.TIME, 3_600, "h hrs? hours? horas"),
    DAYS(Quantity.TIME, 86_400, "d days? dias"),
    VOLTS(Quantity.VOLTAGE, 1, "v volts? vdc vvs\\w* в"),
    MILLIVOLTS(Quantity.VOLTAGE, 1e-3, "mv mill?ivolts?"),
    MICROVOLTS(Quantity.VOLTAGE, 1e-6, "uv microvolts?"),
    AMPS(Quantity.CURRENT, 1, "a amps? amperes? а"),
    MILLIAMPS(Quantity.CURRENT, 1e-3, "ma mamps? mill?iamps? mill?iamperes?"),
    MICROAMPS(Quantity.CURRENT, 1e-6, "ua microamps? microamperes?"),
    CELSIUS(Quantity.TEMPERATURE, 1, "c oc deg(rees?)?c celsius"),
    FAHRENHEIT(Quantity.TEMPERATURE, 1 / 1.8, "f of deg(rees?)?f fahrenheit"),
    KELVIN(Quantity.TEMPERATURE, 1, "k kelvin"),
    AMP_HOURS(Quantity.COUNTER, 1, "ah ahr amp(ere)?(hrs?|hours?)"),
    MILLIAMP_HOURS(Quantity.COUNTER, 1e-3, "mah mahr");

    private static final List<Unit> ALL = List.of(values());

    private final Quantity quantity;
    private final double scale;
    private final String symbol;
    private final Pattern spellings;

    Unit(Quantity quantity, double scale, String spellings) {
        this.quantity = quantity;
        this.scale = scale;
        this.symbol = spellings.substring(0, spellings.indexOf(' '));
        this.spellings = Pattern.compile(spellings.replace(' ', '|'));
    }

    public static Optional<Unit> named(String name) {
        // A unit may stand in every cell of a long file.
        for (Unit unit : ALL) {
            if (unit.symbol.equalsIgnoreCase(name)) {
                return Optional.of(unit);
            }
        }
        String key = Label.unitKey(name);
        return Stream.of(values())
                .filter(unit -> unit.spellings.matcher(key).matches())
                .findFirst();
    }

    public static Optional<Unit> named(String name, Quantity quantity) {
        return named(name).filter(unit -> unit.quantity == quantity);
    }

    public static List<Unit> of(Quantity quantity) {
        return Stream.of(values()).filter(unit -> unit.quantity == quantity).toList();
    }

    /** Seconds, volts, amps, °C or ampere-hours. */
    static Unit usualFor(Quantity quantity) {
        return of(quantity).stream().filter(unit -> unit.scale == 1).findFirst().orElseThrow();
    }

    public Quantity quantity() {
        return quantity;
    }

    /** In lower case. */
    public String symbol() {
        return symbol;
    }

    /** To seconds, volts, amps, °C or ampere-hours. */
    public double convert(double value) {
        // Dividing by 1000 gives the very number that "12.8" does, which multiplying by 0.001 may not.
        return switch (this) {
            case FAHRENHEIT -> (value - 32) / 1.8;
            case KELVIN -> value - 273.15;
            default -> scale < 1 ? value / Math.rint(1 / scale) : value * scale;
        };
    }
}
