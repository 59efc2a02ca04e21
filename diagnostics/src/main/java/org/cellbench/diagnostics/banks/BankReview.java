package org.cellbench.diagnostics.banks;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Rating;
import org.jspecify.annotations.Nullable;

/** Every cell of a bank, and those to put on a tester's channels next. */
public record BankReview(List<CellState> cells, List<Task> next) {
    private static final int CHANNELS = 4;
    private static final int FEWEST_PEERS = 3;
    private static final Duration SAME_ROUND = Duration.ofDays(14);
    /** Readings this much older than a cell's newest no longer speak for it. */
    private static final Duration STALE = Duration.ofDays(400);

    private static final double FLOAT_SPREAD_VOLTS_PER_CELL = 0.04;
    /** 0.3 V for a block of six. */
    private static final double REST_SPREAD_VOLTS_PER_CELL = 0.05;

    private static final double LOWEST_FLOAT_VOLTS_PER_CELL = 2.13;
    /** A cell this many spreads out is left out of the mean, or one dead cell would make the rest look high. */
    private static final int OUTLIER_SPREADS = 3;

    private static final double WARNING_RISE = 1.2;
    public static final double FAILING_RISE = 1.5;
    /** So that a reading exactly on a limit is on it, in binary too. */
    private static final double ROUNDING = 1e-9;

    /** A cell or block, with what its own runs add. */
    public record Member(
            int position,
            Rating rating,
            @Nullable CapacityVerdict capacity,
            @Nullable Instant chargedAt) {}

    public record Task(int position, Job job) {}

    public enum Job {
        CHARGE,
        PULSE_TEST
    }

    public static BankReview of(List<Member> members, List<CellReading> readings) {
        Map<Integer, Map<Measure, List<CellReading>>> byCell = readings.stream()
                .sorted(Comparator.comparing(CellReading::at))
                .collect(Collectors.groupingBy(CellReading::position, Collectors.groupingBy(CellReading::measure)));
        List<CellState> cells =
                members.stream().map(member -> state(member, byCell)).toList();
        return new BankReview(cells, next(members, cells));
    }

    private static CellState state(Member member, Map<Integer, Map<Measure, List<CellReading>>> byCell) {
        List<Comparison> all = byCell.getOrDefault(member.position(), Map.of()).values().stream()
                .map(own -> compare(own, member.rating(), byCell.values()))
                .sorted(Comparator.comparing((Comparison each) -> each.reading().at())
                        .reversed()
                        .thenComparing(each -> each.reading().measure()))
                .toList();
        // A voltage changes with every charge, so only the newest that says anything counts.
        Optional<Comparison> voltage = all.stream()
                .filter(each -> each.reading().measure().isVoltage())
                .min(Comparator.comparing(
                        each -> each.bank() == null && each.findings().isEmpty()));
        List<Comparison> current = all.stream()
                .filter(each -> !each.reading().measure().isVoltage() || each.equals(voltage.orElse(null)))
                .filter(each ->
                        each.reading().at().isAfter(all.get(0).reading().at().minus(STALE)))
                .toList();
        Set<Finding> findings = new TreeSet<>();
        current.forEach(each -> findings.addAll(each.findings()));
        if (member.capacity() == CapacityVerdict.REPLACE || member.capacity() == CapacityVerdict.WATCH) {
            findings.add(member.capacity() == CapacityVerdict.REPLACE ? Finding.CAPACITY_FAILED : Finding.CAPACITY_LOW);
        }
        return new CellState(member.position(), current, List.copyOf(findings));
    }

    private static Comparison compare(
            List<CellReading> own, Rating rating, Collection<Map<Measure, List<CellReading>>> bank) {
        CellReading latest = own.get(own.size() - 1);
        Function<CellReading, Duration> apart =
                other -> Duration.between(other.at(), latest.at()).abs();
        double[] peers = bank.stream()
                .flatMap(cell ->
                        cell.getOrDefault(latest.measure(), List.of()).stream()
                                .min(Comparator.comparing(apart))
                                .stream())
                .filter(other -> apart.apply(other).compareTo(SAME_ROUND) <= 0)
                .mapToDouble(CellReading::value)
                .toArray();
        Double median = peers.length < FEWEST_PEERS ? null : Statistics.median(Arrays.stream(peers));
        Double baseline = own.size() > 1 ? own.get(0).value() : null;
        return latest.measure().isVoltage()
                ? ofVoltage(latest, rating, peers, median, baseline)
                : ofResistance(latest, median, baseline);
    }

    private static Comparison ofVoltage(
            CellReading latest, Rating rating, double[] peers, @Nullable Double median, @Nullable Double baseline) {
        boolean onFloat = latest.measure() == Measure.FLOAT_VOLTS;
        double spreadVolts = rating.cells() * (onFloat ? FLOAT_SPREAD_VOLTS_PER_CELL : REST_SPREAD_VOLTS_PER_CELL);
        List<Finding> findings = new ArrayList<>();
        if (onFloat
                && rating.chemistry().isLeadAcid()
                && latest.value() < LOWEST_FLOAT_VOLTS_PER_CELL * rating.cells() - ROUNDING) {
            findings.add(Finding.UNDER_FLOAT_LIMIT);
        }
        Double mean = median == null
                ? null
                : Arrays.stream(peers)
                        .filter(volts -> Math.abs(volts - median) <= OUTLIER_SPREADS * spreadVolts)
                        .average()
                        .orElse(median);
        if (mean != null && Math.abs(latest.value() - mean) >= spreadVolts - ROUNDING) {
            findings.add(latest.value() < mean ? Finding.BELOW_BANK : Finding.ABOVE_BANK);
        }
        return new Comparison(latest, mean, baseline, findings);
    }

    /** Cells differ from new, so standing out from the bank only ever warns. */
    private static Comparison ofResistance(CellReading latest, @Nullable Double median, @Nullable Double baseline) {
        List<Finding> findings = new ArrayList<>();
        if (baseline != null && latest.value() / baseline >= WARNING_RISE - ROUNDING) {
            findings.add(
                    latest.value() / baseline >= FAILING_RISE - ROUNDING
                            ? Finding.RESISTANCE_FAILED
                            : Finding.RESISTANCE_RISEN);
        }
        if (median != null && latest.value() / median >= WARNING_RISE - ROUNDING) {
            findings.add(Finding.RESISTANCE_ABOVE_BANK);
        }
        return new Comparison(latest, median, baseline, findings);
    }

    /** The lowest cells get a charge; spare channels check a doubtful resistance. A failed cell is past both. */
    private static List<Task> next(List<Member> members, List<CellState> cells) {
        Map<Task, Double> urgency = new LinkedHashMap<>();
        for (int i = 0; i < cells.size(); i++) {
            CellState cell = cells.get(i);
            Comparison volts = cell.voltage();
            Comparison ohms = cell.resistance();
            Instant chargedAt = members.get(i).chargedAt();
            if (cell.standing() != CellState.Standing.SUSPECT) {
                continue;
            }
            if (volts != null
                    && volts.findings().stream().anyMatch(Finding::callsForCharge)
                    && (chargedAt == null || chargedAt.isBefore(volts.reading().at()))) {
                urgency.put(
                        new Task(cell.position(), Job.CHARGE), -volts.reading().value());
            } else if (ohms != null
                    && !ohms.findings().isEmpty()
                    && cell.comparisons().stream()
                            .noneMatch(each -> each.reading().measure() == Measure.PULSE_OHMS
                                    && !each.reading()
                                            .at()
                                            .isBefore(ohms.reading().at()))) {
                urgency.put(
                        new Task(cell.position(), Job.PULSE_TEST),
                        ohms.reading().value());
            }
        }
        return urgency.keySet().stream()
                .sorted(Comparator.comparing(Task::job).thenComparing(task -> -requireNonNull(urgency.get(task))))
                .limit(CHANNELS)
                .toList();
    }
}
