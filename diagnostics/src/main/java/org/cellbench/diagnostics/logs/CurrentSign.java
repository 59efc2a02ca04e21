package org.cellbench.diagnostics.logs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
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

    /** No relaxing battery drifts this far in the second half of a steady load. */
    private static final double PLAIN_TREND_SHARE = 0.02;

    private static final double LIGHTER_SHARE = 0.9;
    /** A cycler logs a row or two of no current as it changes step. Their voltage is no rest voltage. */
    private static final int LONGEST_BLINK_SAMPLES = 2;

    /** {@code counted} if a counter gave the sign. */
    private record Load(int from, int to, int sign, boolean counted) {}

    private final SampleColumns samples;
    private final Warnings warnings;
    private final CounterSigns counters;
    private final double restAmps;

    CurrentSign(SampleColumns samples, CounterSigns counters, Warnings warnings) {
        this.counters = counters;
        this.samples = samples;
        this.warnings = warnings;
        this.restAmps = RestCurrent.limitAmps(samples.size(), samples::volts, samples::amps);
    }

    /** For a file that states its convention. */
    void trust() {
        if ((hasLoad(1) || hasLoad(-1))
                && Response.of(samples, 0, samples.size()).sign() < 0) {
            warnings.add(PhraseCode.SIGN_CONTRADICTS_VOLTAGE);
        }
    }

    void apply(LogOptions.PositiveCurrent meaning) {
        turn(0, samples.size(), meaning == LogOptions.PositiveCurrent.CHARGE ? 1 : -1);
    }

    /**
     * Returns what positive current meant; null if that changes within the file. The file's own signs come first, then
     * its counters, and only then the voltage. {@code byHeading} is what the column's name says: 1, -1 or 0.
     */
    LogOptions.@Nullable PositiveCurrent workOut(int byHeading) throws AmbiguousLogException {
        if (hasLoad(-1)) {
            return settle(convention(hasLoad(1) ? 0 : -byHeading));
        } else if (!hasLoad(1)) {
            return LogOptions.PositiveCurrent.CHARGE;
        }
        List<Load> guessed = withoutSettling(loads());
        List<Load> loads =
                guessed.stream().flatMap(load -> byNamedCounters(load).stream()).toList();
        boolean counted = loads.stream().anyMatch(Load::counted);
        Optional<Counter> balance = counted ? Optional.empty() : counters.balance(samples.size());
        if (balance.isPresent()) {
            loads = guessed.stream()
                    .flatMap(load -> split(load, balance.get()::step).stream())
                    .toList();
        }
        if (loads.stream().anyMatch(load -> load.sign() > 0) && loads.stream().anyMatch(load -> load.sign() < 0)) {
            turnEach(loads);
            if (balance.isPresent() && byVoltage() < 0) {
                turn(0, samples.size(), -1);
            }
            warnings.add(counted || balance.isPresent() ? PhraseCode.SIGNED_BY_COUNTERS : PhraseCode.SIGNED_BY_VOLTAGE);
            return null;
        }
        int ofLoads = Integer.signum(loads.stream().mapToInt(Load::sign).sum());
        return settle(counted ? ofLoads : firstSign(byVoltage(), ofLoads, byTaper(), byHeading));
    }

    private static int firstSign(int... signs) {
        return IntStream.of(signs).filter(sign -> sign != 0).findFirst().orElse(0);
    }

    /** {@code sign} is 1 if positive current charges, -1 if it discharges, and 0 if nothing showed it. */
    LogOptions.PositiveCurrent settle(int sign) throws AmbiguousLogException {
        if (sign == 0) {
            throw new AmbiguousLogException(Phrase.of(PhraseCode.SIGN_UNKNOWN), LogOptions.Setting.POSITIVE_CURRENT);
        }
        turn(0, samples.size(), sign);
        return sign > 0 ? LogOptions.PositiveCurrent.CHARGE : LogOptions.PositiveCurrent.DISCHARGE;
    }

    /** A current that is ever negative has its signs, and only their meaning is open. */
    private int convention(int byHeading) {
        var votes = IntStream.range(0, samples.size())
                .filter(this::isLoaded)
                .map(i -> counters.named(i) * (int) Math.signum(samples.amps(i)))
                .filter(vote -> vote != 0)
                .summaryStatistics();
        int byCounters = Math.abs(votes.getAverage()) > 0.8 ? Long.signum(votes.getSum()) : 0;
        int sign = firstSign(counters.isPair() ? byCounters : 0, byVoltage(), byCounters);
        return sign != 0 || hasLoad(1)
                ? firstSign(sign, byTaper())
                : firstSign(Integer.signum(loads().stream().mapToInt(Load::sign).sum()), byTaper(), byHeading);
    }

    private int byVoltage() {
        return Response.of(samples, 0, samples.size()).sign();
    }

    /** A load with no sign of its own goes on as the one before. */
    private void turnEach(List<Load> loads) {
        int sign = firstSign(loads.stream().mapToInt(Load::sign).toArray());
        for (Load load : loads) {
            sign = firstSign(load.sign(), sign);
            turn(load.from(), load.to(), sign);
        }
    }

    private List<Load> byNamedCounters(Load load) {
        List<Load> parts = split(load, counters::named);
        boolean misnamed = parts.stream()
                .anyMatch(part ->
                        !counters.isPair() && (part.sign() == 0 || part.sign() * trend(part) < -PLAIN_TREND_SHARE));
        return misnamed ? List.of(load) : parts;
    }

    /** Wherever the evidence turns. It has one part with no sign if there is none. */
    private static List<Load> split(Load load, IntUnaryOperator evidence) {
        List<Load> parts = new ArrayList<>();
        int from = load.from();
        int sign = 0;
        for (int i = from + 1; i < load.to(); i++) {
            int said = evidence.applyAsInt(i);
            if (said * sign < 0) {
                parts.add(new Load(from, i, sign, true));
                from = i;
            }
            sign = said == 0 ? sign : said;
        }
        parts.add(new Load(from, load.to(), sign, sign != 0));
        return parts;
    }

    /** When a charge steps down to less current, the voltage falls as if it were a discharge, and the reverse. */
    private List<Load> withoutSettling(List<Load> loads) {
        List<Load> mended = new ArrayList<>(loads);
        for (int i = 1; i < loads.size(); i++) {
            Load before = loads.get(i - 1);
            Load load = loads.get(i);
            int pause = load.from() - before.to();
            int middle = (load.from() + load.to()) / 2;
            boolean follows = (pause > 0 && pause <= LONGEST_BLINK_SAMPLES)
                    || (samples.timeS(load.from()) - samples.timeS(before.to() - 1) < TURN_S
                            && counters.runsOn(before.to() - 1, middle + 1));
            if (follows
                    && samples.amps(middle) < LIGHTER_SHARE * samples.amps(before.to() - 1)
                    && load.sign() * trend(load) < PLAIN_TREND_SHARE) {
                mended.set(i, new Load(load.from(), load.to(), 0, false));
            }
        }
        return mended;
    }

    /** The share by which the voltage rises in the second half of the load's longest stretch of steady current. */
    private double trend(Load load) {
        int longestFrom = load.from();
        int longestTo = load.from() + 1;
        for (int from = load.from(), to; from < load.to(); from = to) {
            to = from + 1;
            while (to < load.to() && Math.abs(samples.amps(to) / samples.amps(from) - 1) < 1 - LIGHTER_SHARE) {
                to++;
            }
            if (to - from > longestTo - longestFrom) {
                longestFrom = from;
                longestTo = to;
            }
        }
        return samples.volts(longestTo - 1) / samples.volts((longestFrom + longestTo - 1) / 2) - 1;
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
        return new Load(from, to, telling ? response.sign() : 0, false);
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
