package org.cellbench.service.runviews;

import java.sql.Connection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListPage;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.RunView;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.results.TypedFigures;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Lists runs, newest first. */
@Component
@RequiresRole(Role.VIEWER)
public class RunList implements ListDefinition<RunRow> {
    /** PostgreSQL drops a left join that a query makes no use of. */
    private static final String FROM = """
            run r LEFT JOIN site s ON s.id = r.site_id LEFT JOIN tester t ON t.id = r.tester_id LEFT JOIN battery b ON b.id = r.battery_id
            LEFT JOIN result x ON x.run_id = r.id LEFT JOIN asset a ON a.id = r.asset_id""";

    /** A run belongs to its battery's site, wherever it was made. */
    private static final String AT_SITES = "%s OR (r.battery_id IS NULL AND %s)";

    private static final int MOST_LISTED_BATTERIES = 10_000;

    /** The indexes of these two serve only a query that names the collation. */
    private static final String PROCEDURE = "r.procedure COLLATE \"C\"";

    private static final String VERDICT = "x.verdict COLLATE \"C\"";

    private static final String LOCAL_DAY = "(r.started_at AT TIME ZONE s.time_zone)::date";
    private static final String NEWEST_FIRST = "r.started_at DESC, r.id DESC";

    private final JdbcClient jdbc;
    private final RunViews runs;
    private final RunSearch search;
    private final Sites sites;
    private final TransactionTemplate snapshot;

    RunList(JdbcClient jdbc, RunViews runs, RunSearch search, Sites sites, PlatformTransactionManager transactions) {
        snapshot = new TransactionTemplate(transactions);
        snapshot.setReadOnly(true);
        snapshot.setIsolationLevel(Connection.TRANSACTION_REPEATABLE_READ);
        this.search = search;
        this.jdbc = jdbc;
        this.runs = runs;
        this.sites = sites;
    }

    @Override
    public String name() {
        return "runs";
    }

    @Override
    public List<Column<RunRow>> columns() {

        return List.of(
                Column.<RunRow>of("run", "label.run", run -> Cell.exact(run.id()))
                        .inFilesOnly(),
                Column.<RunRow>of(
                                "started",
                                "label.when",
                                run -> Cell.dateTime(run.startedAt(), run.timeZone())
                                        .linkedTo("/runs/" + run.id())
                                        .markedSimulated(run.simulated()))
                        .sortedByNonNull("r.started_at"),
                Column.<RunRow>text(
                                "timeZone",
                                "label.timeZone",
                                run -> run.timeZone().getId())
                        .inFilesOnly(),
                Column.of("battery", "label.battery", RunList::battery).sortedByIndex("r.tag_key"),
                Column.<RunRow>text(
                                "procedure",
                                "label.procedure",
                                run -> Messages.of("procedure." + run.summary().procedure()))
                        .notOnPhones()
                        .sortedByCode(PROCEDURE, "run r"),
                Column.<RunRow>of(
                                "result",
                                "run.column.result",
                                run -> run.summary().cell())
                        .sortedByCode(VERDICT, "result x"),
                Column.of("cca", "label.ccaEstimate", RunList::cca)
                        .in("A")
                        .notOnPhones()
                        .sortedByIndex("x.cca_estimate"),
                Column.number("ccaLow", "run.column.ccaLow", 0, "A", RunRow::ccaLow)
                        .inFilesOnly(),
                Column.number("ccaHigh", "run.column.ccaHigh", 0, "A", RunRow::ccaHigh)
                        .inFilesOnly(),
                Column.number("restVolts", "label.atRest", 2, "V", RunRow::restVolts)
                        .inFilesOnly(),
                Column.text("asset", "label.asset", RunRow::asset).notOnPhones().sortedByIndex("a.name"),
                Column.text("workOrder", "label.workOrder", RunRow::workOrder)
                        .notOnPhones()
                        .sortedByIndex("r.work_order"),
                Column.<RunRow>of(
                                "tester",
                                "label.tester",
                                run -> Cell.text(origin(run)).noted(run.siteName()))
                        .notOnPhones()
                        .sortedByIndex("t.name"),
                Column.text("site", "label.site", RunRow::siteName).inFilesOnly(),
                Column.text("by", "run.label.operator", RunRow::ranBy).inFilesOnly(),
                Column.simulated(RunRow::simulated),
                Column.<RunRow>of(
                                "instrumentVerdict",
                                "typed.label.instrumentVerdict",
                                run -> Cell.coded("verdict", "tone", run.instrumentVerdict()))
                        .inFilesOnly());
    }

    private static @Nullable String origin(RunRow run) {
        if (run.summary().typed()) {
            return TypedFigures.source(run.instrument());
        }
        return run.imported() ? Messages.of("run.source.imported") : run.testerName();
    }

    private static Cell battery(RunRow run) {
        String tag = run.tag();
        return tag == null ? Cell.of(null, Messages.of("run.battery.none")) : Cell.battery(tag, false);
    }

    private static Cell cca(RunRow run) {
        return run.ccaEstimate() == null || run.summary().voided()
                ? Cell.EMPTY
                : Cell.number(run.ccaEstimate(), 0, "A")
                        .noted(
                                run.summary().procedure() == Procedure.CONDUCTANCE_TEST
                                        ? null
                                        : Formats.number(run.ccaLow(), 0, "") + "–"
                                                + Formats.number(run.ccaHigh(), 0, ""));
    }

    /** The runs are not counted, since even a few pages of them may be costly to find. */
    @Override
    public int countedRows() {
        return 0;
    }

    @Override
    public ListPage page(ListQuery query) {
        return plannedAfresh(query, () -> ListDefinition.super.page(query));
    }

    @Override
    public List<Filter> filters() {
        return List.of(
                sites.filter(),
                Filter.ofCodes("procedure", "label.procedure", "procedure", Procedure.values()),
                Filter.ofCodes("verdict", "run.column.verdict", "verdict", Verdict.values()),
                Filter.date("from", "label.from"),
                Filter.date("to", "label.until"),
                Filter.hidden("battery"),
                Filter.hidden("tester"));
    }

    @Override
    public Rows<RunRow> rows(ListQuery query) {
        ListSqlBuilder chosen = select(query);
        String isVisible = Caller.current().sqlOnSites("coalesce(b.site_id, r.site_id)");
        return chosen.loadedRows(
                "r.id", chosen.loader("r.id", RunRow.SELECT, isVisible, RunRow::read), columns(), NEWEST_FIRST);
    }

    /** Returns the same rows as full runs with their results. */
    Listing<RunView> views(ListQuery query) {
        return plannedAfresh(
                query,
                () -> select(query)
                        .loadedRows("r.id", runs::withIds, columns(), NEWEST_FIRST)
                        .listing(query));
    }

    /**
     * Forces a new plan, since one cached for a common word or verdict would scan every run for a rare one. Parallel
     * workers take longer to start than the first runs take to find, and tempt the planner to scan every run. So does its
     * guess of what a disk costs, when the runs of a few sites are sorted.
     */
    private <T> T plannedAfresh(ListQuery query, Supplier<T> reading) {
        return snapshot.execute(status -> {
            jdbc.sql("SET LOCAL plan_cache_mode = force_custom_plan; SET LOCAL max_parallel_workers_per_gather = 0"
                            + (query.text("sort") == null ? "" : "; SET LOCAL random_page_cost = 1.1"))
                    .update();
            return reading.get();
        });
    }

    /** The newest runs of some sites are soon found. Any other order needs all their runs, which their batteries find. */
    private ListSqlBuilder ofCallersSites(ListQuery query) {
        Caller caller = Caller.current();
        ListSqlBuilder all = new ListSqlBuilder(jdbc, FROM, query);
        if (caller.seesEverySite()) {
            return all;
        }
        String sort = query.text("sort");
        String ofOwnBattery = "EXISTS (SELECT FROM battery own WHERE own.id = r.battery_id AND "
                + caller.sqlOnSites("own.site_id") + ")";
        if (sort != null && !sort.endsWith("started")) {
            List<Long> ids = jdbc.sql("SELECT id FROM battery WHERE " + caller.sqlOnSites("site_id") + " LIMIT ?")
                    .param(MOST_LISTED_BATTERIES + 1)
                    .query((row, number) -> row.getLong(1))
                    .list();
            if (ids.size() <= MOST_LISTED_BATTERIES) {
                all.param("own", ids.stream().mapToLong(id -> id).toArray());
                ofOwnBattery = "r.battery_id = ANY (:own)";
            }
        }
        return all.where(AT_SITES.formatted(ofOwnBattery, caller.sqlOnSites("r.site_id")));
    }

    private ListSqlBuilder select(ListQuery query) {
        return search.narrowed(ofCallersSites(query), query)
                .where("r.site_id = ?", sites.idIn(query))
                .where(PROCEDURE + " = ?", query.choice("procedure", Procedure.values()))
                .where("NOT r.voided AND " + VERDICT + " = ?", query.choice("verdict", Verdict.values()))
                // No zone is more than 18 hours from UTC, which gives the index its bounds.
                .where(
                        "r.started_at >= (?::date - interval '18 hours') AT TIME ZONE 'UTC' AND " + LOCAL_DAY + " >= ?",
                        FormValues.date("from", query.text("from")))
                .where(
                        "r.started_at < (?::date + interval '42 hours') AT TIME ZONE 'UTC' AND " + LOCAL_DAY + " <= ?",
                        FormValues.date("to", query.text("to")))
                .whereFew(
                        "r.battery_id = (SELECT id FROM battery WHERE tag_key = ?) OR (r.battery_id IS NULL AND r.tag_key = ?)",
                        Optional.ofNullable(query.text("battery"))
                                .map(Battery::keyOf)
                                .orElse(null))
                .whereFew("r.tester_id = ?", query.text("tester"));
    }
}
