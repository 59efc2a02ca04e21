package org.cellbench.service.runviews;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneId;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.database.ColumnReader;
import org.cellbench.service.results.RunSummary;
import org.cellbench.service.runs.RunState;
import org.jspecify.annotations.Nullable;

/** What a list shows of a run. It is read without entities, since an export may have millions. */
public record RunRow(
        long id,
        Instant startedAt,
        ZoneId timeZone,
        String siteName,
        boolean simulated,
        @Nullable String tag,
        @Nullable Double ccaEstimate,
        @Nullable Double ccaLow,
        @Nullable Double ccaHigh,
        @Nullable Double restVolts,
        @Nullable String asset,
        @Nullable String workOrder,
        @Nullable String testerName,
        boolean imported,
        @Nullable String instrument,
        @Nullable Verdict instrumentVerdict,
        @Nullable String ranBy,
        RunSummary summary) {
    static final String SELECT = """
            r.id, r.started_at, s.time_zone, s.name, r.simulated, coalesce(b.tag, r.tag), x.cca_estimate, x.cca_low, x.cca_high,
            CASE WHEN r.typed THEN r.rest_volts ELSE x.rest_volts END, a.name, r.work_order, t.name, r.file_name IS NOT NULL,
            r.instrument, CASE WHEN r.typed THEN r.figures ->> 'instrumentVerdict' END, coalesce(r.imported_by, r.started_by),""" + RunSummary.SELECT;

    public boolean open() {
        return summary.state() == RunState.OPEN;
    }

    static RunRow read(ResultSet result, int unusedNumber) throws SQLException {
        ColumnReader row = new ColumnReader(result);
        return new RunRow(
                row.id(),
                row.time(),
                ZoneId.of(requireNonNull(row.text())),
                requireNonNull(row.text()),
                row.flag(),
                row.text(),
                row.number(),
                row.number(),
                row.number(),
                row.number(),
                row.text(),
                row.text(),
                row.text(),
                row.flag(),
                row.text(),
                row.code(Verdict.class),
                row.text(),
                RunSummary.read(row));
    }
}
