package org.cellbench.service.banks;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.service.lists.Catalogue;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.HeldRows;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.words.Words;
import org.springframework.stereotype.Component;

/** Every bank, with how many of its cells stand out. */
@Component
@Needs(Role.VIEWER)
class BankList implements Catalogue<Summary> {
    private final Banks banks;
    private final Reviews reviews;
    private final Sites sites;

    BankList(Banks banks, Reviews reviews, Sites sites) {
        this.banks = banks;
        this.reviews = reviews;
        this.sites = sites;
    }

    @Override
    public String name() {
        return "banks";
    }

    @Override
    public List<Column<Summary>> columns() {
        return List.of(
                Column.of(
                        "name",
                        "banks.bank",
                        each -> Cell.text(each.bank().name())
                                .linkedTo("/banks/" + each.bank().id())
                                .markedSimulated(each.bank().simulated())),
                Column.of("state", "common.state", BankList::worst),
                Column.<Summary>number(
                                "cells",
                                "banks.cells",
                                0,
                                "",
                                each -> each.bank().cells().size())
                        .wide(),
                count("failed", "banks.failed", CellState.Standing.FAILED),
                count("suspect", "banks.suspect", CellState.Standing.SUSPECT),
                count("good", "banks.inLine", CellState.Standing.GOOD),
                Column.<Summary>text(
                                "site",
                                "common.site",
                                each -> each.bank().first().site().name())
                        .wide(),
                Column.simulated(each -> each.bank().simulated()));
    }

    private static Column<Summary> count(String name, String label, CellState.Standing standing) {
        return Column.<Summary>number(name, label, 0, "", each -> each.count(standing.name()))
                .wide();
    }

    private static Cell worst(Summary summary) {
        CellState.Standing worst = summary.review().cells().stream()
                .map(CellState::standing)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        return Cell.badge(Words.of("cellTone." + worst), Words.of("cellCount." + worst, summary.count(worst.name())));
    }

    @Override
    public List<Filter> filters() {
        return List.of(sites.filter());
    }

    @Override
    public Rows<Summary> rows(ListQuery query) {
        Predicate<Site> wanted = sites.allowedBy(query);
        return new HeldRows<>(
                banks.all().stream()
                        .filter(bank -> wanted.test(bank.first().site()))
                        .map(bank -> new Summary(bank, reviews.of(bank)))
                        .toList(),
                columns(),
                query);
    }
}
