package org.cellbench.diagnostics.vehicles;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cellbench.diagnostics.fleet.Health;
import org.jspecify.annotations.Nullable;

/** Compares batteries that are wired together. */
public final class PackReview {
    /** Both of these limits are our own choice. */
    public static final int MOST_POINTS_APART = 20;

    public static final int MOST_MONTHS_APART = 12;

    /** For batteries of six cells. */
    private static final double IMBALANCE_VOLTS = 0.3;
    /** Between readings further apart than this, the vehicle may have been driven. */
    private static final Duration SAME_VISIT = Duration.ofHours(12);
    /** Tests further apart than this may differ by ageing alone. */
    private static final Duration SAME_SEASON = Duration.ofDays(90);

    /** A mate that was installed this recently is new itself. */
    private static final int NEW_DAYS = 30;

    /** What to do with a battery that would stay beside a new one. */
    public enum MateAdvice {
        REPLACE_WEAK,
        REPLACE_OLD,
        TEST_FIRST,
        KEEP
    }

    private PackReview() {}

    /** Gives at most one finding of each code. Batteries of unknown wiring may not be connected, so they give none. */
    public static List<PackFinding> findings(@Nullable Wiring wiring, List<Member> members) {
        if (wiring == null || wiring == Wiring.SINGLE) {
            return List.of();
        }
        Optional<PackFinding> imbalance = wiring.hasSeries() ? worst(members, PackReview::imbalance) : Optional.empty();
        Optional<PackFinding> mismatch = worst(members, PackReview::types)
                .or(() -> worst(members, PackReview::strengths))
                .or(() -> worst(members, PackReview::ages));
        return Stream.concat(imbalance.stream(), mismatch.stream()).toList();
    }

    /** A new battery has all of its rating, so a mate should go if the two would be a mismatch. */
    public static MateAdvice besideNew(Member mate, LocalDate day) {
        Member.Strength strength = mate.strength();
        if (mate.health() == Health.REPLACE
                || (strength != null && points(1, strength.estimate()) > MOST_POINTS_APART)) {
            return MateAdvice.REPLACE_WEAK;
        } else if (mate.installedOn() != null
                && mate.installedOn().plusMonths(MOST_MONTHS_APART).isBefore(day)) {
            return MateAdvice.REPLACE_OLD;
        }
        if (mate.installedOn() != null
                && !mate.installedOn().plusDays(NEW_DAYS).isBefore(day)
                && mate.health() == Health.UNKNOWN) {
            return MateAdvice.KEEP;
        }
        boolean isRecent = strength != null
                && strength.at()
                        .plus(SAME_SEASON)
                        .isAfter(day.atStartOfDay(ZoneOffset.UTC).toInstant());
        return isRecent && mate.health() == Health.GOOD ? MateAdvice.KEEP : MateAdvice.TEST_FIRST;
    }

    private static Optional<PackFinding> worst(
            List<Member> members, BiFunction<Member, Member, Optional<PackFinding>> compare) {
        return members.stream()
                .flatMap(one -> members.stream().flatMap(other -> compare.apply(one, other).stream()))
                .max(Comparator.comparingDouble(PackFinding::figure));
    }

    private static Optional<PackFinding> imbalance(Member lower, Member higher) {
        Member.Rest low = lower.rest();
        Member.Rest high = higher.rest();
        if (low == null
                || high == null
                || lower.cells() != higher.cells()
                || !areWithin(low.at(), high.at(), SAME_VISIT)) {
            return Optional.empty();
        }
        long millivolts = Math.round((high.volts() - low.volts()) * 1000);
        return when(
                millivolts >= Math.round(IMBALANCE_VOLTS * 1000 * lower.cells() / 6),
                PackFinding.Kind.IMBALANCE,
                lower,
                higher,
                millivolts / 1000.0);
    }

    private static Optional<PackFinding> types(Member one, Member other) {
        return when(
                one.chemistry() != other.chemistry() || one.cells() != other.cells(),
                PackFinding.Kind.TYPES_DIFFER,
                one,
                other,
                0);
    }

    /** One method errs alike on both batteries. Across methods, only the gap between the ranges counts. */
    private static Optional<PackFinding> strengths(Member weaker, Member stronger) {
        Member.Strength weak = weaker.strength();
        Member.Strength strong = stronger.strength();
        if (weak == null || strong == null || !areWithin(weak.at(), strong.at(), SAME_SEASON)) {
            return Optional.empty();
        }
        double points = weak.method().equals(strong.method())
                ? points(strong.estimate(), weak.estimate())
                : points(strong.low(), weak.high());
        return when(points > MOST_POINTS_APART, PackFinding.Kind.STRENGTHS_DIFFER, weaker, stronger, points);
    }

    private static Optional<PackFinding> ages(Member older, Member newer) {
        LocalDate first = older.installedOn();
        LocalDate second = newer.installedOn();
        return first == null || second == null
                ? Optional.empty()
                : when(
                        first.plusMonths(MOST_MONTHS_APART).isBefore(second),
                        PackFinding.Kind.AGES_DIFFER,
                        older,
                        newer,
                        (double) ChronoUnit.MONTHS.between(first, second));
    }

    /** To a tenth of a point, so that a pair exactly on the limit is not over it. */
    private static double points(double higherShare, double lowerShare) {
        return Math.rint((higherShare - lowerShare) * 1000) / 10;
    }

    private static boolean areWithin(Instant one, Instant other, Duration span) {
        return Duration.between(one, other).abs().compareTo(span) <= 0;
    }

    private static Optional<PackFinding> when(
            boolean found, PackFinding.Kind kind, Member first, Member second, double figure) {
        return found
                ? Optional.of(new PackFinding(kind, List.of(first.tag(), second.tag()), figure))
                : Optional.empty();
    }
}
