package org.cellbench.diagnostics.banks;

import static java.util.Objects.requireNonNull;
import static org.cellbench.diagnostics.banks.VoltageWindow.ROUNDING;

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

/** Every cell of a bank, those to put on a tester's channels next, and what is amiss with it as a whole. */
public record BankReview(List<CellState> cells, List<Task> next, List<BankFinding> findings) {
    private static final int CHANNELS = 4;
    static final int FEWEST_PEERS = 3;
    private static final Duration SAME_ROUND = Duration.ofDays(14);
    /** Readings this much older than a cell's newest no longer speak for it. */
    static final Duration STALE = Duration.ofDays(400);

    private static final double FLOAT_SPREAD_VOLTS_PER_CELL = 0.04;
    /** 0.3 V for a block of six. */
    private static final double REST_SPREAD_VOLTS_PER_CELL = 0.05;

    private static final double LOWEST_FLOAT_VOLTS_PER_CELL = 2.13;
    /** A cell this many spreads out is left out of the mean, or one dead cell would make the rest look high. */
    private static final int OUTLIER_SPREADS = 3;

    static final double WARNING_RISE = 1.2;
    public static final double FAILING_RISE = 1.5;

    /** A cell or block, with what its own runs add. */
    public record Member(
            int position,
            Rating rating,
            @Nullable CapacityVerdict capacity,
            @Nullable Instant chargedAt) {
        boolean wasChargedSince(CellReading reading) {
            return chargedAt != null && !chargedAt.isBefore(reading.at());
        }
    }

    public record Task(int position, Job job) {}

    public enum Job {
        CHARGE,
        PULSE_TEST
    }

    public BankReview(List<CellState> cells, List<Task> next) {
        this(cells, next, List.of());
    }

    public static BankReview of(List<Member> members, List<CellReading> readings) {
        Map<Integer, Map<Measure, List<CellReading>>> byCell = readings.stream()
                .sorted(Comparator.comparing(CellReading::at))
                .collect(Collectors.groupingBy(CellReading::position, Collectors.groupingBy(CellReading::measure)));
        List<CellState> alone =
                members.stream().map(member -> state(member, byCell)).toList();
        List<BankFinding> findings = WholeBank.findings(members, readings, alone);
        List<CellState> cells =
                alone.stream().map(cell -> cell.inBankWith(findings)).toList();
        return new BankReview(cells, next(members, cells), findings);
    }

    private static CellState state(Member member, Map<Integer, Map<Measure, List<CellReading>>> byCell) {
        List<Comparison> all = byCell.getOrDefault(member.position(), Map.of()).values().stream()
                .map(own -> compare(own, member, byCell.values()))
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
            List<CellReading> own, Member member, Collection<Map<Measure, List<CellReading>>> bank) {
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
                ? ofVoltage(latest, member, peers, median, baseline)
                : ofResistance(latest, median, baseline);
    }

    private static Comparison ofVoltage(
            CellReading latest, Member member, double[] peers, @Nullable Double median, @Nullable Double baseline) {
        Rating rating = member.rating();
        boolean onFloat = latest.measure() == Measure.FLOAT_VOLTS;
        double spreadVolts = rating.cells() * (onFloat ? FLOAT_SPREAD_VOLTS_PER_CELL : REST_SPREAD_VOLTS_PER_CELL);
        List<Finding> findings = new ArrayList<>();
        VoltageWindow floating = new VoltageWindow(
                        LOWEST_FLOAT_VOLTS_PER_CELL * rating.cells(),
                        VoltageWindow.onFloat(rating, null).highVolts() + spreadVolts)
                .at(latest.tempC(), rating);
        if (onFloat && rating.chemistry().isLeadAcid() && floating.isUnder(latest.value())) {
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
        } else if (onFloat && floating.isOver(latest.value())) {
            findings.add(Finding.FLOAT_HIGH);
        } else if (!onFloat && isFlat(latest, member)) {
            findings.add(Finding.UNDERCHARGED);
        }
        return new Comparison(latest, mean, baseline, findings);
    }

    /** The voltage before a charge is low by its nature. */
    private static boolean isFlat(CellReading volts, Member member) {
        return VoltageWindow.atRest(member.rating()).isUnder(volts.value())
                && (volts.measure() == Measure.REST_VOLTS || !member.wasChargedSince(volts));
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
            if (cell.standing() != CellState.Standing.SUSPECT) {
                continue;
            }
            if (volts != null
                    && volts.findings().stream().anyMatch(Finding::callsForCharge)
                    && !members.get(i).wasChargedSince(volts.reading())) {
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
