package org.cellbench.service.banks;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.diagnostics.banks.Comparison;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Lists a bank's cells, each compared with the others and with its own first reading. */
@Component
@RequiresRole(Role.VIEWER)
record CellList(Banks banks, BankReviews reviews) implements ListDefinition<CellList.Line> {
    /** {@code usual} holds the ways of measuring that the page names once, above the list. */
    record Line(BankView summary, CellState cell, Set<String> usual) {
        Battery battery() {
            return summary.bank().at(cell.position());
        }

        Cell reading(@Nullable Comparison comparison, double scale, String unit) {
            String taken = taken(comparison);
            return comparison == null
                    ? Cell.EMPTY
                    : Cell.number(scale * comparison.reading().value(), 3, unit)
                            .noted(usual.contains(taken) ? null : taken);
        }

        @Nullable
        String taken(@Nullable Comparison comparison) {
            return comparison == null ? null : summary.taken(comparison.reading());
        }

        String findings() {
            return cell.findings().stream()
                    .map(finding -> Messages.of("finding." + finding))
                    .collect(Collectors.joining("; "));
        }
    }

    @Override
    public String name() {
        return "cells";
    }

    @Override
    public List<Column<Line>> columns() {
        return List.of(
                Column.of(
                        "position",
                        "label.cell",
                        line -> Cell.exact(line.cell().position())
                                .linkedTo(Formats.batteryPath(line.battery().tag()))),
                Column.<Line>text("tag", "label.battery", line -> line.battery().tag())
                        .inFilesOnly(),
                Column.<Line>of(
                                "volts",
                                "label.voltage",
                                line -> line.reading(line.cell().voltage(), 1, "V"))
                        .in("V"),
                Column.<Line>text(
                                "voltsTaken",
                                "bank.column.takenOn",
                                line -> line.taken(line.cell().voltage()))
                        .inFilesOnly(),
                difference("voltsFromBank", "bank.column.vsBank", true, Comparison::bank),
                difference("voltsFromFirst", "bank.column.vsFirst", true, Comparison::baseline),
                Column.<Line>of(
                                "resistance",
                                "label.resistance",
                                line -> line.reading(line.cell().resistance(), 1000, "mΩ"))
                        .in("mΩ"),
                Column.<Line>text(
                                "resistanceTaken",
                                "bank.column.takenOn",
                                line -> line.taken(line.cell().resistance()))
                        .inFilesOnly(),
                difference("resistanceFromBank", "bank.column.vsBank", false, Comparison::bank),
                difference("resistanceFromFirst", "bank.column.vsBaseline", false, Comparison::baseline),
                Column.of(
                        "standing",
                        "bank.column.standing",
                        line -> Cell.coded("cell", "cellTone", line.cell().standing())
                                .noted(line.findings())),
                Column.text("findings", "label.why", Line::findings).inFilesOnly(),
                Column.simulated(line -> line.battery().simulated()));
    }

    private static Column<Line> difference(
            String name, String label, boolean voltage, Function<Comparison, @Nullable Double> against) {
        String unit = voltage ? "mV" : "%";
        return Column.<Line>of(name, label, line -> {
                    Comparison comparison =
                            voltage ? line.cell().voltage() : line.cell().resistance();
                    Double other = comparison == null ? null : against.apply(comparison);
                    if (comparison == null || other == null) {
                        return Cell.EMPTY;
                    }
                    double value = comparison.reading().value();
                    double apart = voltage ? (value - other) * 1000 : (value / other - 1) * 100;
                    return Cell.of(BigDecimal.valueOf(Math.round(apart)), Formats.signed(apart, unit));
                })
                .in(unit)
                .notOnPhones();
    }

    @Override
    public List<Filter> filters() {
        return List.of(
                Filter.ofCodes("standing", "bank.column.standing", "cell", CellState.Standing.values()),
                Filter.hidden("bank"));
    }

    @Override
    public Rows<Line> rows(ListQuery query) {
        Bank bank = banks.require(query.wholeNumber("bank", 0, 1, Integer.MAX_VALUE));
        return rows(new BankView(bank, reviews.of(bank)), query);
    }

    Rows<Line> rows(BankView summary, ListQuery query) {
        CellState.Standing standing = query.choice("standing", CellState.Standing.values());
        Set<String> usual = Stream.of(summary.usual(true), summary.usual(false))
                .filter(Objects::nonNull)
                .map(summary::taken)
                .collect(Collectors.toCollection(HashSet::new));
        return new InMemoryRows<>(
                summary.review().cells().stream()
                        .filter(cell -> standing == null || cell.standing() == standing)
                        .map(cell -> new Line(summary, cell, usual))
                        .toList(),
                columns(),
                query);
    }
}
