package org.cellbench.edge.classic;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Reading;

/** Finds what can be believed in a line. Lines come cut and mixed, so a value counts only with all of its neighbours. */
final class ClassicLine {
    static final int RESTING = 40;
    static final int TESTING = 50;
    static final int BUSY = 60;
    static final int REFUSED = 70;
    static final int CHARGING = 80;
    static final int CHARGED = 90;

    /** Its six decimals show that a number is whole. */
    private static final String NUMBER = "(-?\\d{1,3}\\.\\d{6})";

    private static final Pattern TELEMETRY = Pattern.compile(
            "Corrente: " + NUMBER + ", Tensao: " + NUMBER + ", Temperatura: (?:" + NUMBER + "|-?nan|-?inf)");
    private static final Pattern STATUS =
            Pattern.compile("([1-9]0) \\d{1,2}\\.\\d{6} -?\\d+\\.\\d+ (?:-?\\d+\\.\\d+|-?nan|-?inf) ?$");

    private ClassicLine() {}

    /** Its current is the charger's alone. */
    static Optional<Reading> telemetry(String line, long nowMs) {
        Matcher match = TELEMETRY.matcher(line);
        if (!match.find()) {
            return Optional.empty();
        }
        Integer tempDc = Optional.ofNullable(match.group(3))
                .map(text -> scaled(text, 10))
                .filter(value -> value >= Limits.MIN_TEMP_DC && value <= Limits.MAX_TEMP_DC)
                .orElse(null);
        return Optional.of(new Reading(nowMs, scaled(match.group(2), 1000), scaled(match.group(1), 1000), tempDc));
    }

    /** Only the code: the values beside it have one decimal, and come with the telemetry anyway. */
    static OptionalInt status(String line) {
        Matcher match = STATUS.matcher(line);
        return match.find() ? OptionalInt.of(Integer.parseInt(match.group(1))) : OptionalInt.empty();
    }

    /** The first thing that an ESP32 prints after a reset. */
    static boolean showsReset(String line) {
        return line.contains("rst:0x");
    }

    private static int scaled(String number, int factor) {
        return (int) Math.round(Double.parseDouble(number) * factor);
    }
}
