package org.cellbench.service.warranty;

import static java.util.Objects.requireNonNullElse;

import java.sql.Timestamp;
import java.sql.Types;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.standings.BatteryColumns;
import org.cellbench.service.standings.StandingQueries;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Lists warranty claims, those still to be made first, and records their outcomes. */
@Component
@RequiresRole(Role.VIEWER)
public class Claims implements ListDefinition<Claim> {
    private static final int REFERENCE_CHARS = 100;
    private static final String OUTCOME = "coalesce(c.outcome, 'UNCLAIMED')";
    private static final String JOINS = """
            JOIN (SELECT battery_id FROM standing WHERE claim_run_id IS NOT NULL UNION SELECT battery_id FROM warranty_claim) listed
                ON listed.battery_id = f.battery_id
            LEFT JOIN warranty_claim c ON c.battery_id = f.battery_id LEFT JOIN run r ON r.id = f.claim_run_id""";
    private static final String SELECT = BatteryColumns.SELECTED + ", " + OUTCOME + """
             AS outcome, c.reference, c.credit, f.price, f.claim_run_id AS run_id, r.started_at AS failed_at,""" + BatteryColumns.WARRANTY_DAYS;

    /** A credit of 0 is none. */
    public record ClaimInput(
            @Nullable String outcome,
            @Nullable String reference,
            @Nullable Double credit) {}

    private record Settled(
            Claim.ClaimOutcome outcome,
            @Nullable String reference,
            @Nullable Double credit) {}

    private final StandingQueries standings;
    private final JdbcClient jdbc;
    private final TransactionTemplate transaction;
    private final AuditLog audit;
    private final Clock clock;

    Claims(StandingQueries standings, JdbcClient jdbc, TransactionTemplate transaction, AuditLog audit, Clock clock) {
        this.standings = standings;
        this.jdbc = jdbc;
        this.transaction = transaction;
        this.audit = audit;
        this.clock = clock;
    }

    @Override
    public String name() {
        return "warranty-claims";
    }

    @Override
    public List<Column<Claim>> columns() {
        return BatteryColumns.around(List.of(
                        Column.<Claim>of(
                                        "outcome",
                                        "claim.field.outcome",
                                        claim -> claim.outcomeCell()
                                                .linkedTo(Formats.batteryPath(claim.tag()) + "#claim"))
                                .sortedBy(OUTCOME),
                        Column.text("reference", "claim.field.reference", Claim::reference)
                                .inFilesOnly(),
                        Column.<Claim>of(
                                        "failed",
                                        "claim.label.failed",
                                        claim -> Cell.date(claim.failedAt(), claim.timeZone()))
                                .notOnPhones()
                                .sortedBy("r.started_at"),
                        Column.<Claim>of("warranty", "label.warrantyUntil", claim -> Cell.day(claim.warrantyUntil()))
                                .notOnPhones(),
                        Column.number("price", "field.PRICE", 2, "", Claim::price)
                                .notOnPhones()
                                .sortedBy("f.price"),
                        Column.number("credit", "claim.field.credit", 2, "", Claim::credit)
                                .notOnPhones()
                                .sortedBy("c.credit"),
                        new Column<>(
                                "sheet",
                                "claim.sheet.title",
                                "",
                                Column.Shown.ON_PAGES,
                                null,
                                claim -> claim.runId() == null
                                        ? Cell.EMPTY
                                        : Cell.text("PDF").linkedTo(claim.sheetPath()))))
                .stream()
                .map(column -> column.name().equals("tested") ? column.inFilesOnly() : column)
                .toList();
    }

    @Override
    public int countedRows() {
        return 1_000;
    }

    @Override
    public List<Filter> filters() {
        return standings.filtersWith(
                Filter.ofCodes("outcome", "claim.field.outcome", "claimOutcome", Claim.ClaimOutcome.values()));
    }

    @Override
    public Rows<Claim> rows(ListQuery query) {
        return rows(standings
                .all(query, JOINS)
                .where(OUTCOME + " = ?", query.choice("outcome", Claim.ClaimOutcome.values())));
    }

    private Rows<Claim> rows(ListSqlBuilder chosen) {
        return StandingQueries.rows(
                chosen,
                SELECT,
                Claim.class,
                columns(),
                OUTCOME + " <> 'UNCLAIMED', " + OUTCOME + " <> 'SENT', f.claim_run_id DESC, f.tag_key");
    }

    public Optional<Claim> of(Battery battery) {
        return rows(standings.all(ListQuery.ALL, JOINS).where("f.battery_id = ?", battery.id())).slice(0, 1).stream()
                .findFirst();
    }

    /** Refuses a battery that did not fail within its warranty. */
    public Claim require(Battery battery) {
        return of(battery).orElseThrow(() -> RefusedException.conflict("claim.error.none", battery.tag()));
    }

    public void settle(Battery battery, ClaimInput input) {
        Claim before = require(battery);
        InputCheck check = new InputCheck();
        Settled next = new Settled(
                requireNonNullElse(
                        FormValues.choice("outcome", input.outcome(), Claim.ClaimOutcome.values()), before.outcome()),
                check.optionalLine("reference", "claim.input.reference", input.reference(), REFERENCE_CHARS),
                check.optionalMoney("credit", "claim.input.credit", input.credit()));
        check.refuseIfAny();
        transaction.executeWithoutResult(status -> {
            jdbc.sql("""
                            INSERT INTO warranty_claim VALUES (:battery, :outcome, :reference, :credit, :by, :at) ON CONFLICT (battery_id)
                            DO UPDATE SET outcome = :outcome, reference = :reference, credit = :credit, changed_by = :by, changed_at = :at""")
                    .param("battery", battery.id())
                    .param("outcome", next.outcome().name())
                    .param("reference", next.reference(), Types.VARCHAR)
                    .param("credit", next.credit(), Types.DOUBLE)
                    .param("by", Caller.current().name())
                    .param("at", Timestamp.from(clock.instant()))
                    .update();
            audit.recordChange(
                    battery.auditTarget(), new Settled(before.outcome(), before.reference(), before.credit()), next);
        });
    }
}
