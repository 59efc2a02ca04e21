package org.cellbench.service.planning;

import java.time.Instant;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.standings.BatteryColumns;
import org.cellbench.service.standings.StandingQueries;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The lead-acid starter batteries that would be expected to fall short at a temperature, worst first. */
@Component
@RequiresRole(Role.VIEWER)
public record ColdList(StandingQueries standings, Rules rules) implements ListDefinition<ColdList.Line> {
    public enum Outlook {
        /** The battery failed its test, and has no CCA to project. */
        FAILED,
        /** The battery was too flat for a load test, and has not been charged since. */
        FLAT,
        /** Even the top of the battery's range is under the need. */
        SHORT,
        LIKELY_SHORT,
        /** Only the bottom of the battery's range is under the need. */
        POSSIBLY_SHORT,
        ENOUGH,
        UNKNOWN
    }

    /** The currents are those expected at the temperature, in SAE amps. */
    public record Line(
            String tag,
            @Nullable String asset,
            @Nullable String make,
            @Nullable String model,
            String site,
            String siteName,
            ZoneId timeZone,
            boolean simulated,
            @Nullable Instant testedAt,
            Outlook outlook,
            @Nullable Double amps,
            @Nullable Double lowAmps,
            @Nullable Double highAmps,
            @Nullable Double needAmps,
            @Nullable Double shareOfNeed,
            boolean lowCharge,
            boolean overdue)
            implements BatteryColumns {}

    /** The outlook is unknown for a battery that was charged after its test. */
    private static final String OUTLOOK = """
            CASE WHEN f.cause = 'CHARGED' THEN 'UNKNOWN'
                 WHEN f.cca_share IS NULL AND f.verdict IN ('BAD_CELL', 'REPLACE') THEN 'FAILED'
                 WHEN f.cca_estimate IS NULL AND f.cause = 'TOO_FLAT' THEN 'FLAT'
                 WHEN f.cca_share IS NULL THEN 'UNKNOWN'
                 WHEN f.cca_high_share * :gain < :need THEN 'SHORT'
                 WHEN f.cca_share * :gain < :need THEN 'LIKELY_SHORT'
                 WHEN f.cca_low_share * :gain < :need THEN 'POSSIBLY_SHORT'
                 ELSE 'ENOUGH' END""";

    /** This selects the outlooks up to LIKELY_SHORT, in a form whose row count the planner can estimate. */
    private static final String FALLING_SHORT = """
            f.cause <> 'CHARGED' AND (f.cca_share * :gain < :need OR (f.cca_share IS NULL
                AND (f.verdict IN ('BAD_CELL', 'REPLACE') OR (f.cca_estimate IS NULL AND f.cause = 'TOO_FLAT'))))""";

    private static final String SELECT =
            BatteryColumns.SELECTED + ", " + OUTLOOK + """
             AS outlook, f.cca_estimate * :gain AS amps, f.cca_low_share * %1$s * :gain AS low_amps,
            f.cca_high_share * %1$s * :gain AS high_amps, %1$s * :need AS need_amps, f.cca_share * :gain / :need AS share_of_need,
            f.task = 'CHARGE' AS low_charge, coalesce(f.due_at < :now::timestamptz, false) AS overdue""".formatted(StandingQueries.RATED_SAE_CCA);

    @Override
    public String name() {
        return "cold";
    }

    public ColdQuestion question(ListQuery query) {
        return ColdQuestion.of(query, rules.policy().cranking().goodShare());
    }

    @Override
    public List<Column<Line>> columns() {
        return BatteryColumns.around(List.of(
                Column.<Line>of(
                        "outlook",
                        "coldStart.column.outlook",
                        line -> Cell.coded("cold", "coldTone", line.outlook()).noted(caveat(line))),
                Column.text("caveat", "coldStart.column.note", ColdList::caveat).inFilesOnly(),
                Column.percent("shareOfNeed", "coldStart.column.share", Line::shareOfNeed)
                        .sortedBy("f.cca_share"),
                Column.of("amps", "coldStart.column.expected", ColdList::amps)
                        .in("A")
                        .notOnPhones()
                        .sortedBy("f.cca_estimate"),
                Column.number("lowAmps", "coldStart.column.worst", 0, "A", Line::lowAmps)
                        .inFilesOnly(),
                Column.number("highAmps", "coldStart.column.best", 0, "A", Line::highAmps)
                        .inFilesOnly(),
                Column.number("needAmps", "coldStart.column.need", 0, "A", Line::needAmps)
                        .notOnPhones()
                        .sortedBy(StandingQueries.RATED_SAE_CCA)));
    }

    private static Cell amps(Line line) {
        return Cell.number(line.amps(), 0, "A")
                .noted(
                        line.lowAmps() == null
                                ? null
                                : Formats.number(line.lowAmps(), 0, "") + "–" + Formats.number(line.highAmps(), 0, ""));
    }

    private static @Nullable String caveat(Line line) {
        return line.lowCharge()
                ? Messages.of("coldStart.note.lowCharge")
                : line.overdue() ? Messages.of("coldStart.note.overdue") : null;
    }

    /** The page shows the full counts above the list, so the list need not count every row. */
    @Override
    public int countedRows() {
        return 1_000;
    }

    @Override
    public List<Filter> filters() {
        return standings.filtersWith(
                Filter.hidden("outlook", Outlook.values()),
                Filter.hidden("tempC"),
                Filter.hidden("tempF"),
                Filter.hidden("needPercent"));
    }

    /** If no outlook is chosen, it lists the batteries that are expected to fall short. */
    @Override
    public Rows<Line> rows(ListQuery query) {
        Outlook outlook = query.choice("outlook", Outlook.values());
        ListSqlBuilder starters = starters(query);
        return StandingQueries.rows(
                outlook == null ? starters.where(FALLING_SHORT) : starters.where(OUTLOOK + " = ?", outlook),
                SELECT,
                Line.class,
                columns(),
                "f.cca_share NULLS FIRST, f.verdict, f.tag_key");
    }

    public Map<Outlook, Long> counts(ListQuery query) {
        Map<Outlook, Long> counts = new EnumMap<>(Outlook.class);
        Stream.of(Outlook.values()).forEach(outlook -> counts.put(outlook, 0L));
        starters(query).statement(OUTLOOK + ", count(*)", "GROUP BY 1").query(row -> {
            counts.put(Outlook.valueOf(row.getString(1)), row.getLong(2));
        });
        return counts;
    }

    private ListSqlBuilder starters(ListQuery query) {
        ColdQuestion question = question(query);
        return standings
                .inService(query)
                .where("f.starter")
                .param("gain", question.gain())
                .param("need", question.needShare());
    }
}
