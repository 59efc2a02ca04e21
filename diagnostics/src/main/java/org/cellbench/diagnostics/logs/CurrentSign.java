package org.cellbench.diagnostics.logs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.segments.RestCurrent;
import org.jspecify.annotations.Nullable;

/** Makes a log's current positive where it charges, whatever the file meant by its sign, or by having none. */
final class CurrentSign {
    /** Under this share of the voltage, a load's answer may be noise, or left over from the load before. */
    private static final double TELLING_SHARE = 0.003;

    private static final int FEWEST_TELLING_SAMPLES = 5;
    /** How far, and for how long, the voltage must turn back for an unsigned current to have changed direction. */
    private static final double TURN_SHARE = 0.08;

    private static final double TURN_S = 600;

    private record Load(int from, int to, int sign) {}

    private final SampleColumns samples;
    private final Warnings warnings;
    private final double restAmps;

    CurrentSign(SampleColumns samples, Warnings warnings) {
        this.samples = samples;
        this.warnings = warnings;
        this.restAmps = RestCurrent.limitAmps(samples.size(), samples::volts, samples::amps);
    }

    /** For a file that states its convention. */
    void trust() {
        if ((hasLoad(1) || hasLoad(-1))
                && Response.of(samples, 0, samples.size()).sign() < 0) {
            warnings.add("by the file's own labels positive current charges, but the voltage says the opposite;"
                    + " if it is right, say that positive current discharges");
        }
    }

    void apply(LogOptions.PositiveCurrent meaning) {
        turn(0, samples.size(), meaning == LogOptions.PositiveCurrent.CHARGE ? 1 : -1);
    }

    /** Returns what positive current meant; null if that changes within the file. */
    LogOptions.@Nullable PositiveCurrent workOut() throws AmbiguousLogException {
        if (!hasLoad(1) && !hasLoad(-1)) {
            return LogOptions.PositiveCurrent.CHARGE;
        }
        List<Load> loads = hasLoad(1) && hasLoad(-1) ? List.of() : loads();
        if (loads.stream().anyMatch(load -> load.sign() > 0) && loads.stream().anyMatch(load -> load.sign() < 0)) {
            int sign = loads.stream()
                    .mapToInt(Load::sign)
                    .filter(each -> each != 0)
                    .findFirst()
                    .orElseThrow();
            for (Load load : loads) {
                sign = load.sign() == 0 ? sign : load.sign();
                turn(load.from(), load.to(), sign);
            }
            warnings.add(
                    "the current has one sign throughout, so charges and discharges were told apart by the voltage");
            return null;
        }
        int sign = Response.of(samples, 0, samples.size()).sign();
        sign = sign != 0
                ? sign
                : Integer.signum(loads.stream().mapToInt(Load::sign).sum());
        sign = sign != 0 ? sign : byTaper();
        if (sign == 0) {
            throw new AmbiguousLogException(
                    "the voltage does not show whether positive current charges or discharges",
                    LogOptions.Setting.POSITIVE_CURRENT);
        }
        turn(0, samples.size(), sign);
        return sign > 0 ? LogOptions.PositiveCurrent.CHARGE : LogOptions.PositiveCurrent.DISCHARGE;
    }

    /** A current that dies away under a steady voltage is the end of a charge. */
    private int byTaper() {
        int last = samples.size() - 1;
        boolean tapers = Math.abs(samples.amps(last)) < Math.abs(samples.amps(last / 4)) * 0.8
                && Math.abs(samples.amps(last / 2)) < Math.abs(samples.amps(last / 4)) * 0.95
                && Math.abs(samples.volts(last) / samples.volts(last / 4) - 1) < TELLING_SHARE;
        return tapers ? (int) Math.signum(samples.amps(last / 4)) : 0;
    }

    private boolean hasLoad(int sign) {
        return IntStream.range(1, samples.size())
                .anyMatch(i -> sign * samples.amps(i) > restAmps && sign * samples.amps(i - 1) > restAmps);
    }

    private void turn(int from, int to, int sign) {
        for (int i = from; i < to; i++) {
            samples.setAmps(i, sign * samples.amps(i));
        }
    }

    private boolean isLoaded(int index) {
        return index >= 0 && index < samples.size() && Math.abs(samples.amps(index)) > restAmps;
    }

    /** The stretches between rests, each with what the voltage says of it. */
    private List<Load> loads() {
        List<Load> loads = new ArrayList<>();
        for (int from = 0, to; from < samples.size(); from = to + 1) {
            to = from;
            while (isLoaded(to)) {
                to++;
            }
            int start = from;
            for (int turn = nextTurn(start, to); turn < to; turn = nextTurn(start, to)) {
                loads.add(load(start, turn));
                start = turn;
            }
            if (to > start) {
                loads.add(load(start, to));
            }
        }
        return loads;
    }

    private Load load(int from, int to) {
        // One sample of rest on each side shows the step.
        Response response = Response.of(
                samples,
                from > 0 && !isLoaded(from - 1) ? from - 1 : from,
                to < samples.size() && !isLoaded(to) ? to + 1 : to);
        boolean telling = to - from >= FEWEST_TELLING_SAMPLES
                && Math.abs(response.forVolts()) > TELLING_SHARE * Math.abs(samples.volts(from));
        return new Load(from, to, telling ? response.sign() : 0);
    }

    /** Where a charge gives way to a discharge with no rest between, or the reverse; {@code to} if nowhere. */
    private int nextTurn(int from, int to) {
        int highest = from;
        int lowest = from;
        for (int i = from + 1; i < to; i++) {
            highest = samples.volts(i) >= samples.volts(highest) ? i : highest;
            lowest = samples.volts(i) <= samples.volts(lowest) ? i : lowest;
            for (int extreme : new int[] {highest, lowest}) {
                if (drifts(from, extreme)
                        && drifts(extreme, i)
                        && (samples.volts(extreme) - samples.volts(from)) * (samples.volts(i) - samples.volts(extreme))
                                < 0) {
                    double way = Math.signum(samples.volts(i) - samples.volts(extreme));
                    int jump = IntStream.rangeClosed(extreme + 1, i)
                            .boxed()
                            .max(Comparator.comparing(j -> way * (samples.volts(j) - samples.volts(j - 1))))
                            .orElseThrow();
                    return goesOn(jump, to, way) ? jump : to;
                }
            }
        }
        return to;
    }

    private boolean drifts(int from, int to) {
        return samples.timeS(to) - samples.timeS(from) >= TURN_S
                && Math.abs(samples.volts(to) / samples.volts(from) - 1) >= TURN_SHARE;
    }

    /** After a mere change of current, as from a charge to its float, the voltage jumps and then stays. */
    private boolean goesOn(int jump, int to, double way) {
        int settled = jump;
        while (settled < to - 1 && samples.timeS(settled) < samples.timeS(jump) + TURN_S / 10) {
            settled++;
        }
        double fromVolts = samples.volts(settled);
        double amps = samples.amps(settled);
        return IntStream.range(settled, to)
                .takeWhile(i -> Math.abs(samples.amps(i) / amps - 1) < 0.3)
                .anyMatch(i -> way * (samples.volts(i) / fromVolts - 1) >= TURN_SHARE / 2);
    }
}
