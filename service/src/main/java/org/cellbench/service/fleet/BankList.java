package org.cellbench.service.fleet;

import java.sql.Types;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.service.banks.BankReviews;
import org.cellbench.service.banks.Banks;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Every bank, with how many of its cells stand out. */
@Component
@RequiresRole(Role.VIEWER)
record BankList(JdbcClient jdbc, Banks banks, BankReviews reviews, Sites sites)
        implements ListDefinition<BankList.Line> {
    /** The standings hold each cell's state. A bank is reviewed afresh only if one of them is out of date. */
    private static final String BANKS = """
            SELECT k.id, k.name, min(s.name) FILTER (WHERE c.position = 1), bool_or(b.simulated), array_agg(f.cell),
                   bool_or(f.cell IS NULL OR EXISTS (SELECT FROM standing_due d WHERE d.battery_id = b.id))
            FROM bank k JOIN bank_cell c ON c.bank_id = k.id
            JOIN LATERAL (SELECT id, site_id, simulated FROM battery WHERE id = c.battery_id OFFSET 0) b ON true
            JOIN site s ON s.id = b.site_id
            LEFT JOIN LATERAL (SELECT cell FROM standing WHERE battery_id = b.id OFFSET 0) f ON true
            GROUP BY k.id HAVING bool_and(%s) AND bool_or(c.position = 1 AND s.id = coalesce(?, s.id))
            ORDER BY k.name_key""";

    record Line(long id, String name, String siteName, boolean simulated, List<CellState.Standing> cells) {
        long count(CellState.Standing standing) {
            return Collections.frequency(cells, standing);
        }
    }

    @Override
    public String name() {
        return "banks";
    }

    @Override
    public List<Column<Line>> columns() {
        return List.of(
                Column.of(
                        "name",
                        "label.bank",
                        each -> Cell.text(each.name())
                                .linkedTo("/banks/" + each.id())
                                .markedSimulated(each.simulated())),
                Column.of("state", "label.state", BankList::worst),
                Column.<Line>number(
                                "cells",
                                "label.cells",
                                0,
                                "",
                                each -> each.cells().size())
                        .notOnPhones(),
                count("failed", "bank.column.failed", CellState.Standing.FAILED),
                count("suspect", "bank.column.suspect", CellState.Standing.SUSPECT),
                count("good", "bank.column.good", CellState.Standing.GOOD),
                Column.text("site", "label.site", Line::siteName).notOnPhones(),
                Column.simulated(Line::simulated));
    }

    private static Column<Line> count(String name, String label, CellState.Standing standing) {
        return Column.<Line>number(name, label, 0, "", each -> each.count(standing))
                .notOnPhones();
    }

    private static Cell worst(Line line) {
        CellState.Standing worst = Collections.min(line.cells());
        return Cell.badge(Messages.of("cellTone." + worst), Messages.of("cellCount." + worst, line.count(worst)));
    }

    @Override
    public List<Filter> filters() {
        return List.of(sites.filter());
    }

    @Override
    public Rows<Line> rows(ListQuery query) {
        record Stored(long id, String name, String siteName, boolean simulated, List<String> cells, boolean due) {}
        List<Stored> all = jdbc.sql(BANKS.formatted(Caller.current().sqlOnSites("s.id")))
                .param(1, sites.idIn(query), Types.BIGINT)
                .query((row, number) -> new Stored(
                        row.getLong(1),
                        row.getString(2),
                        row.getString(3),
                        row.getBoolean(4),
                        Arrays.asList((String[]) row.getArray(5).getArray()),
                        row.getBoolean(6)))
                .list();
        return new InMemoryRows<>(
                all.stream()
                        .map(bank -> new Line(
                                bank.id(),
                                bank.name(),
                                bank.siteName(),
                                bank.simulated(),
                                bank.due()
                                        ? reviews.of(banks.require(bank.id())).cells().stream()
                                                .map(CellState::standing)
                                                .toList()
                                        : bank.cells().stream()
                                                .map(CellState.Standing::valueOf)
                                                .toList()))
                        .toList(),
                columns(),
                query);
    }
}
