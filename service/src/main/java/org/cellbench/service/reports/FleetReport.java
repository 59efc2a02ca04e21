package org.cellbench.service.reports;

import static java.util.Objects.requireNonNull;

import com.lowagie.text.PageSize;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.fleet.HealthList;
import org.cellbench.service.fleet.HealthTrend;
import org.cellbench.service.fleet.WorkList;
import org.cellbench.service.lists.Catalogue;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.planning.Ageing;
import org.cellbench.service.planning.ColdList;
import org.cellbench.service.planning.ColdQuestion;
import org.cellbench.service.planning.Replacements;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.Formats;
import org.cellbench.service.words.Words;
import org.springframework.stereotype.Component;

/** The fleet, or one site of it, as a manager would hand it on. */
@Component
class FleetReport {
    private static final int MOST_WORK_ROWS = 150;
    private static final int MOST_OTHER_ROWS = 30;

    private final WorkList work;
    private final HealthList health;
    private final HealthTrend trend;
    private final ColdList cold;
    private final Replacements replacements;
    private final Ageing ageing;
    private final Sites sites;
    private final Clock clock;

    FleetReport(
            WorkList work,
            HealthList health,
            HealthTrend trend,
            ColdList cold,
            Replacements replacements,
            Ageing ageing,
            Sites sites,
            Clock clock) {
        this.work = work;
        this.health = health;
        this.trend = trend;
        this.cold = cold;
        this.replacements = replacements;
        this.ageing = ageing;
        this.sites = sites;
        this.clock = clock;
    }

    byte[] of(ListQuery query) {
        ListQuery scope = query.only("site", "make", "tempC", "tempF", "needPercent");
        Optional<Site> site = sites.chosenIn(scope);
        WorkList.Counts counts = work.counts(scope);
        String where = site.map(Site::name).orElseGet(sites::namesInSight)
                + (scope.text("make") == null ? "" : " · " + scope.text("make"));
        String day = Formats.date(clock.instant(), site.map(Site::zone).orElseGet(sites::homeZone));
        String title = Words.of("common.fleetReport");
        Pdf pdf = new Pdf(
                title,
                PageSize.A4,
                title + " · " + day + (counts.simulated() ? " · " + Words.of("common.simulated") : ""));
        pdf.add(Pdf.masthead(
                title, String.join(" · ", where, day, Words.of("common.batteriesInService", counts.batteries()))));
        if (counts.simulated()) {
            pdf.add(Pdf.simulatedNotice());
        }
        Map<String, String> tasks = new LinkedHashMap<>();
        counts.tasks().forEach((task, count) -> tasks.put(Words.of("task." + task), String.valueOf(count)));
        pdf.add(Pdf.facts(tasks, tasks.size(), 20));
        addReplacements(pdf, replacements.summary(scope));
        addTrend(pdf, trend.months(scope));
        for (HealthList.By by : HealthList.By.values()) {
            add(
                    pdf,
                    Words.of("healthBy." + by),
                    health,
                    scope.with("by", by),
                    MOST_OTHER_ROWS,
                    "name:3 batteries good watch replace unknown ccaShare");
        }
        add(
                pdf,
                Words.of("common.makesAndModels"),
                ageing,
                scope,
                MOST_OTHER_ROWS,
                "name:3 batteries loss:2 at1 at2 at3 retired");
        ColdQuestion question = cold.question(scope);
        add(
                pdf,
                Words.of("common.expectedToFallShort", question.tempC()),
                cold,
                scope,
                MOST_OTHER_ROWS,
                "tag:2 asset:2 outlook:4 amps:2 needAmps:2 site:3");
        pdf.add(Pdf.text(Type.small(question.method())));
        add(pdf, Words.of("common.workToDo"), work, scope, MOST_WORK_ROWS, "tag:2 asset:2 task:5 tested:2 site:3");
        return pdf.finish();
    }

    private static void addReplacements(Pdf pdf, Replacements.Summary summary) {
        Map<String, String> horizons = new LinkedHashMap<>();
        summary.horizons()
                .forEach(each -> horizons.put(
                        Words.of("common.withinMonths", each.months()),
                        each.expected() + " (" + each.fewest() + "–" + each.most() + ")"));
        pdf.add(Pdf.text(Pdf.heading(Words.of("reports.furtherReplacementsExpected")), Type.small(summary.method())));
        pdf.add(Pdf.facts(horizons, horizons.size(), 14));
    }

    private static void addTrend(Pdf pdf, List<HealthTrend.Month> months) {
        if (months.size() >= 2) {
            LocalDate first = months.get(0).month();
            List<Double> x = months.stream()
                    .map(each -> (double) ChronoUnit.MONTHS.between(first, each.month()))
                    .toList();
            pdf.add(Pdf.text(Pdf.heading(Words.of("common.trend"))));
            pdf.add(Plot.of(
                    pdf,
                    List.of(
                            new Plot.Line(
                                    Words.of("common.medianCcaOfRating"),
                                    "%",
                                    x,
                                    months.stream()
                                            .map(each -> 100 * each.ccaShare())
                                            .toList(),
                                    10),
                            new Plot.Line(
                                    Words.of("common.foundGood"),
                                    "%",
                                    x,
                                    months.stream()
                                            .map(each -> 100 * each.goodShare())
                                            .toList(),
                                    10)),
                    month -> month == Math.rint(month)
                            ? Formats.month(first.plusMonths((long) month)
                                    .atStartOfDay(ZoneOffset.UTC)
                                    .toInstant())
                            : ""));
        }
    }

    /** {@code layout} names the columns, each with its relative width after a colon unless that is 1. */
    private static <T> void add(
            Pdf pdf, String title, Catalogue<T> catalogue, ListQuery query, int most, String layout) {
        Rows<T> rows = catalogue.rows(query);
        List<T> shown = rows.slice(0, most);
        if (shown.isEmpty()) {
            pdf.add(Pdf.text(Pdf.heading(title), Type.body(Words.of("common.none"))));
            return;
        }
        Map<String, Column<T>> byName =
                catalogue.columns().stream().collect(Collectors.toMap(Column::name, column -> column));
        List<String[]> parts = Stream.of(layout.split(" ", -1))
                .map(part -> (part + ":1").split(":", -1))
                .toList();
        float[] widths = new float[parts.size()];
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Float.parseFloat(parts.get(i)[1]);
        }
        pdf.add(Pdf.list(
                title,
                parts.stream().map(part -> requireNonNull(byName.get(part[0]))).toList(),
                shown,
                widths));
        long more = rows.count(Integer.MAX_VALUE) - shown.size();
        if (more > 0) {
            pdf.add(Pdf.text(Type.small(Words.of("common.andMore", more))));
        }
    }
}
