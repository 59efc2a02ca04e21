package org.cellbench.diagnostics.vehicles;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a vehicle that keeps flattening good batteries. */
public final class RepeatedFlats {
    /** Two flats within this time point to the vehicle. That is our own choice. */
    public static final Duration WINDOW = Duration.ofDays(90);

    private static final int FEWEST_FLATS = 2;
    /** A no-start, and the flat batteries that are found in the days after it, are one flat. */
    private static final Duration SAME_FLAT = Duration.ofDays(7);
    /** So are a no-start and its jump start. */
    private static final Duration SAME_BREAKDOWN = Duration.ofHours(12);

    public enum Seen {
        FLAT,
        /** It rested high enough to test. */
        CHARGED,
        GOOD,
        /** It tested marginal or worse. */
        WEAK,
        /** It left the vehicle. */
        REMOVED
    }

    public record Observation(String tag, Instant at, Seen seen) {}

    private RepeatedFlats() {}

    /** The observations are oldest first. They and the breakdowns are those within the {@link #WINDOW}. */
    public static Optional<PackFinding> find(
            List<String> presentTags, List<Observation> observations, List<Instant> breakdowns) {
        Map<String, List<Observation>> byTag = observations.stream().collect(Collectors.groupingBy(Observation::tag));
        if (presentTags.isEmpty()
                || !presentTags.stream().allMatch(tag -> testsGood(byTag.getOrDefault(tag, List.of())))) {
            return Optional.empty();
        }
        // Up to this time, a battery may have been the cause.
        Instant excused = observations.stream()
                .filter(each -> each.seen() == Seen.REMOVED && !testsGood(requireNonNull(byTag.get(each.tag()))))
                .map(Observation::at)
                .max(Instant::compareTo)
                .orElse(Instant.MIN);
        List<List<Instant>> sources = new ArrayList<>();
        sources.add(apart(breakdowns.stream().filter(excused::isBefore), SAME_BREAKDOWN));
        byTag.values()
                .forEach(own -> sources.add(
                        flatsOf(own).stream().filter(excused::isBefore).toList()));
        int flats = Math.max(
                sources.stream().mapToInt(List::size).max().orElseThrow(),
                apart(sources.stream().flatMap(List::stream), SAME_FLAT).size());
        return flats < FEWEST_FLATS
                ? Optional.empty()
                : Optional.of(new PackFinding(PackFinding.Kind.REPEATED_FLATS, List.of(), flats));
    }

    private static boolean testsGood(List<Observation> own) {
        return own.stream()
                .map(Observation::seen)
                .filter(seen -> seen == Seen.GOOD || seen == Seen.WEAK)
                .reduce((earlier, later) -> later)
                .equals(Optional.of(Seen.GOOD));
    }

    /** A battery that is read again while it is still flat has not gone flat again. Nor has one whose charge fell short. */
    private static List<Instant> flatsOf(List<Observation> own) {
        List<Instant> flats = new ArrayList<>();
        Instant stillFlatUntil = Instant.MIN;
        for (Observation each : own) {
            if (each.seen() == Seen.FLAT) {
                if (each.at().isAfter(stillFlatUntil)) {
                    flats.add(each.at());
                }
                stillFlatUntil = each.at().plus(SAME_FLAT);
            } else if (each.seen() != Seen.REMOVED) {
                stillFlatUntil = Instant.MIN;
            }
        }
        return flats;
    }

    /** Keeps the first of each cluster of times. */
    private static List<Instant> apart(Stream<Instant> times, Duration gap) {
        List<Instant> kept = new ArrayList<>();
        for (Instant at : times.sorted().toList()) {
            if (kept.isEmpty() || at.isAfter(kept.get(kept.size() - 1).plus(gap))) {
                kept.add(at);
            }
        }
        return kept;
    }
}
