package org.cellbench.service.banks;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.banks.BankReview;
import org.cellbench.diagnostics.banks.CellReading;
import org.cellbench.diagnostics.banks.Comparison;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.web.Chart;
import org.jspecify.annotations.Nullable;

/** A bank with its review, as its pages show it. */
public record BankView(Bank bank, BankReview review) {
    /** Returns one of the shown readings that were taken in the most common way and on the most common day. */
    public @Nullable CellReading usual(boolean voltage) {
        return review.cells().stream()
                .flatMap(cell -> Stream.ofNullable(voltage ? cell.voltage() : cell.resistance()))
                .map(Comparison::reading)
                .collect(Collectors.groupingBy(this::taken, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .max(Comparator.comparingInt(List::size))
                .map(alike -> alike.get(0))
                .orElse(null);
    }

    public List<FindingJson> findings() {
        return review.findings().stream()
                .map(each -> FindingJson.of(each, bank.first().rating()))
                .toList();
    }

    /** Says how and when a reading was taken. */
    public String taken(CellReading reading) {
        return Messages.of("measure." + reading.measure()) + ", "
                + Formats.date(reading.at(), bank.first().site().zone());
    }

    public long count(String standing) {
        return review.cells().stream()
                .filter(cell -> cell.standing().name().equals(standing))
                .count();
    }

    /** Charts each cell's reading beside the bank's. Returns null if there is nothing to compare. */
    public @Nullable Chart chart(boolean voltage) {
        CellReading usual = usual(voltage);
        List<Comparison> alike = review.cells().stream()
                .flatMap(cell -> Stream.ofNullable(voltage ? cell.voltage() : cell.resistance()))
                .filter(each -> each.bank() != null && taken(each.reading()).equals(taken(requireNonNull(usual))))
                .toList();
        double scale = voltage ? 1 : 1000;
        ToDoubleFunction<Comparison> position = each -> each.reading().position();
        return alike.isEmpty()
                ? null
                : new Chart(
                        Messages.of("label.cell"),
                        "",
                        voltage ? "V" : "mΩ",
                        3,
                        List.of(
                                Chart.Series.of(
                                        Messages.of("label.measured"),
                                        Chart.Style.POINTS,
                                        alike,
                                        position,
                                        each -> scale * each.reading().value()),
                                Chart.Series.of(
                                        Messages.of("label.bank"),
                                        Chart.Style.GUIDE,
                                        alike,
                                        position,
                                        each -> scale * requireNonNull(each.bank()))));
    }
}
