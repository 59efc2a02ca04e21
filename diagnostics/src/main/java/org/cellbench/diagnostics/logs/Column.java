package org.cellbench.diagnostics.logs;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column that the header names.
 *
 * @param scale turns its numbers into seconds, volts, amps or degrees
 * @param unit in lower case; empty if the header gives none
 */
record Column(Quantity quantity, int index, String label, String unit, double scale) {
    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    enum Quantity {
        TIME(
                "(test|total|elapsed)? ?(time|tempo)|time ?stamp|date ?time|data (e )?hora|hora|unix time|elapsed",
                Map.of(
                        "s|secs?|seconds?|seg|segundos?",
                        1.0,
                        "ms|milliseconds?",
                        0.001,
                        "min|minutes?|minutos?",
                        60.0,
                        "h|hours?|horas?",
                        3600.0)),
        DATE("date|data", Map.of()),
        SIMULATED("simulated", Map.of("1", 1.0)),
        VOLTAGE("(battery |cell )?(voltage|volts)|tensao|voltagem", Map.of("v|volts?", 1.0, "mv|millivolts?", 0.001)),
        CURRENT("(battery |cell )?(current|amps)|corrente", Map.of("a|amps?|amperes?", 1.0, "ma|milliamps?", 0.001)),
        TEMPERATURE(
                "(battery |cell |surface )?(temperature|temp)|temperatura",
                Map.of("(deg ?)?c|celsius", 1.0, "(deg ?)?f|fahrenheit", 1.0));

        private final Pattern name;
        private final Map<String, Double> scalesByUnit;

        Quantity(String name, Map<String, Double> scalesByUnit) {
            this.name = Pattern.compile("(?:" + name + ")(?: (?<unit>.+))?");
            this.scalesByUnit = scalesByUnit;
        }
    }

    /** Reads labels such as "Voltage / V", "current_ma" or "Tensão (V)". One with an unknown unit is no match. */
    static Optional<Column> named(String label, int index) {
        String words = Normalizer.normalize(label.replace("º", ""), Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\p{M}", "")
                .replaceAll("[^a-z0-9]+", " ")
                .strip();
        for (Quantity quantity : Quantity.values()) {
            Matcher match = quantity.name.matcher(words);
            if (!match.matches()) {
                continue;
            }
            Column plain = new Column(quantity, index, label.strip(), "", 1);
            return match.group("unit") == null ? Optional.of(plain) : plain.withUnit(match.group("unit"));
        }
        return Optional.empty();
    }

    /** Empty if that is no unit of this quantity. */
    Optional<Column> withUnit(String name) {
        return quantity.scalesByUnit.entrySet().stream()
                .filter(known -> name.matches(known.getKey()))
                .findFirst()
                .map(known -> new Column(quantity, index, label, name, known.getValue()));
    }

    double convert(double value) {
        boolean fahrenheit = quantity == Quantity.TEMPERATURE && unit.contains("f");
        return fahrenheit ? (value - 32) / 1.8 : value * scale;
    }
}
