package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.answers.CapacityJson;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.lists.Catalogue;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.lists.Selection;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.Formats;
import org.cellbench.service.support.Typed;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Runs, newest first. */
@Component
@Needs(Role.VIEWER)
public class RunList implements Catalogue<RunView> {
    /** Less than this is a sensor's offset. */
    private static final double LEAST_SHOWN_AH = 0.005;

    private static final String FROM = """
            run r JOIN site s ON s.id = r.site_id LEFT JOIN tester t ON t.id = r.tester_id LEFT JOIN battery b ON b.id = r.battery_id
            LEFT JOIN result x ON x.run_id = r.id LEFT JOIN capacity_result c ON c.run_id = r.id""";

    private final JdbcClient jdbc;
    private final Runs runs;
    private final Sites sites;

    RunList(JdbcClient jdbc, Runs runs, Sites sites) {
        this.jdbc = jdbc;
        this.runs = runs;
        this.sites = sites;
    }

    @Override
    public String name() {
        return "runs";
    }

    @Override
    public List<Column<RunView>> columns() {
        return List.of(
                ofRun("run", "common.run", run -> Cell.exact(run.id())).inFilesOnly(),
                ofRun(
                                "started",
                                "common.when",
                                run -> Cell.dateTime(run.startedAt(), run.site().zone())
                                        .linkedTo("/runs/" + run.id())
                                        .markedSimulated(run.simulated()))
                        .sortedBy("r.started_at"),
                ofRun(
                                "timeZone",
                                "common.timeZone",
                                run -> Cell.text(run.site().zone().getId()))
                        .inFilesOnly(),
                ofRun("battery", "common.battery", RunList::battery).sortedBy("r.tag_key"),
                ofRun("procedure", "common.procedure", run -> Cell.text(Words.of("procedure." + run.procedure())))
                        .wide()
                        .sortedBy("r.procedure"),
                Column.of("result", "runs.result", RunList::gist).sortedBy("coalesce(x.verdict, c.verdict)"),
                Column.of("cca", "common.ccaEstimate", RunList::cca)
                        .in("A")
                        .wide()
                        .sortedBy("x.cca_estimate"),
                ofResult("ccaLow", "runs.ccaLow", 0, "A", Result::ccaLow),
                ofResult("ccaHigh", "runs.ccaHigh", 0, "A", Result::ccaHigh),
                ofResult("restVolts", "common.atRest", 2, "V", Result::restVolts),
                ofRun("asset", "common.asset", run -> Cell.text(run.paperwork().asset()))
                        .wide()
                        .sortedBy("r.asset"),
                ofRun(
                                "workOrder",
                                "common.workOrder",
                                run -> Cell.text(run.paperwork().workOrder()))
                        .wide()
                        .sortedBy("r.work_order"),
                ofRun(
                                "tester",
                                "common.tester",
                                run -> Cell.text(Optional.ofNullable(run.tester())
                                                .map(Tester::name)
                                                .orElseGet(() -> Words.of("runs.imported")))
                                        .noted(run.site().name()))
                        .wide()
                        .sortedBy("t.name"),
                ofRun("site", "common.site", run -> Cell.text(run.site().name()))
                        .inFilesOnly(),
                ofRun("by", "common.runBy", run -> Cell.text(run.ranBy())).inFilesOnly(),
                Column.simulated(view -> view.run().simulated()));
    }

    private static Column<RunView> ofRun(String name, String label, Function<Run, Cell> cell) {
        return Column.of(name, label, view -> cell.apply(view.run()));
    }

    private static Column<RunView> ofResult(
            String name, String label, int decimals, String unit, Function<Result, @Nullable Double> value) {
        return Column.<RunView>number(
                        name,
                        label,
                        decimals,
                        unit,
                        view -> Optional.ofNullable(view.result()).map(value).orElse(null))
                .inFilesOnly();
    }

    private static Cell battery(Run run) {
        String tag = run.tag();
        return tag == null ? Cell.of(null, Words.of("runs.noTag")) : Cell.battery(tag, false);
    }

    private static Cell cca(RunView view) {
        Result result = view.result();
        return result == null || result.ccaEstimate() == null || view.run().voided()
                ? Cell.EMPTY
                : Cell.number(result.ccaEstimate(), 0, "A")
                        .noted(Formats.number(result.ccaLow(), 0, "") + "–" + Formats.number(result.ccaHigh(), 0, ""));
    }

    /** What came of a run, in a few words. */
    public static Cell gist(RunView view) {
        Result result = view.result();
        CapacityJson capacity = view.capacity();
        if (view.run().voided()) {
            return Cell.badge("unknown", Words.of("common.void"));
        } else if (result != null) {
            return Cell.coded("verdict", "tone", result.verdict());
        } else if (capacity != null) {
            Double share = capacity.share();
            return (share == null
                            ? Cell.text(Words.of("runs.atLeast", Formats.significant(capacity.measuredAh(), "Ah")))
                            : capacity(capacity.verdict(), share))
                    .noted(view.run().referenceCurve() ? Words.of("runs.reference") : null);
        } else if (view.open()) {
            return Cell.text(Words.of("runs.inProgress"));
        } else if (view.loadTest()) {
            return Cell.text(
                    view.run().tag() == null ? Words.of("runs.noBatteryNamed") : Words.of("runs.batteryNotRegistered"));
        }
        return Cell.text(ending(view));
    }

    public static Cell capacity(CapacityVerdict verdict, double share) {
        return Cell.badge(
                Words.of("capacityTone." + verdict),
                Words.of("capacityVerdict." + verdict) + ", " + Formats.wholePercent(share));
    }

    private static String ending(RunView view) {
        Run run = view.run();
        Totals totals = requireNonNull(run.totals());
        PulseFit fit = run.pulseFit();
        List<String> parts = new ArrayList<>(List.of(
                run.state() == RunState.INTERRUPTED
                        ? Words.of("runs.interruptedText")
                        : Words.of("outcome." + run.outcome())));
        if (fit != null) {
            parts.add("R0 " + Formats.thousandths(fit.r0Ohms() * 1e6, "mΩ"));
        } else if (!view.calibration()) {
            if (totals.dischargedAh() >= LEAST_SHOWN_AH) {
                parts.add(Words.of("runs.out", Formats.number(totals.dischargedAh(), 2, "Ah")));
            }
            if (totals.chargedAh() >= LEAST_SHOWN_AH) {
                parts.add(Words.of("runs.in", Formats.number(totals.chargedAh(), 2, "Ah")));
            }
        }
        return String.join(" · ", parts);
    }

    @Override
    public List<Filter> filters() {
        return List.of(
                sites.filter(),
                Filter.ofCodes("procedure", Words.of("common.procedure"), "procedure", Procedure.values()),
                Filter.ofCodes("verdict", Words.of("runs.verdict"), "verdict", Verdict.values()),
                Filter.date("from", Words.of("runs.from")),
                Filter.date("to", Words.of("runs.until")),
                Filter.hidden("battery"),
                Filter.hidden("tester"));
    }

    @Override
    public Rows<RunView> rows(ListQuery query) {
        return new Selection(jdbc, FROM, query)
                .searching("r.tag, r.asset, r.work_order, r.started_by, t.name")
                .atSite("coalesce(b.site_id, r.site_id)", null)
                .where("r.site_id = ?", sites.idIn(query))
                .where("r.procedure = ?", query.choice("procedure", Procedure.values()))
                .where("NOT r.voided AND coalesce(x.verdict, c.verdict) = ?", query.choice("verdict", Verdict.values()))
                .where("(r.started_at AT TIME ZONE s.time_zone)::date >= ?", Typed.date("from", query.text("from")))
                .where("(r.started_at AT TIME ZONE s.time_zone)::date <= ?", Typed.date("to", query.text("to")))
                .where(
                        "r.battery_id = (SELECT id FROM battery WHERE tag_key = ?) OR (r.battery_id IS NULL AND r.tag_key = ?)",
                        Optional.ofNullable(query.text("battery"))
                                .map(Battery::keyOf)
                                .orElse(null))
                .where("r.tester_id = ?", query.text("tester"))
                .loadedRows("r.id", runs::withIds, columns(), "r.started_at DESC, r.id DESC");
    }
}
