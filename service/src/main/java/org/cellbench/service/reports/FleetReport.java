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
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.planning.AgeingList;
import org.cellbench.service.planning.ColdList;
import org.cellbench.service.planning.ColdQuestion;
import org.cellbench.service.planning.ReplacementList;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Component;

/** The PDF report on the whole fleet, or on one site. */
@Component
record FleetReport(
        WorkList work,
        HealthList health,
        HealthTrend trend,
        ColdList cold,
        ReplacementList replacements,
        AgeingList ageing,
        Sites sites,
        Clock clock) {
    private static final int MAX_WORK_ROWS = 150;
    private static final int MAX_OTHER_ROWS = 30;

    byte[] of(ListQuery query) {
        ListQuery scope = query.only("site", "make", "tempC", "tempF", "needPercent");
        Optional<Site> site = sites.chosenIn(scope);
        WorkList.Counts counts = work.counts(scope);
        String where = site.map(Site::name).orElseGet(sites::visibleNames)
                + (scope.text("make") == null ? "" : " · " + scope.text("make"));
        String day = Formats.date(clock.instant(), site.map(Site::zone).orElseGet(sites::homeZone));
        String title = Messages.of("report.fleet.title");
        PdfDocument pdf = new PdfDocument(
                title,
                PageSize.A4,
                title + " · " + day + (counts.simulated() ? " · " + Messages.of("label.simulated") : ""));
        pdf.add(PdfDocument.masthead(
                title, String.join(" · ", where, day, Messages.of("fleet.activeCount", counts.batteries()))));
        if (counts.simulated()) {
            pdf.add(PdfDocument.simulatedNotice());
        }
        Map<String, String> tasks = new LinkedHashMap<>();
        counts.tasks().forEach((task, count) -> tasks.put(Messages.of("task." + task), String.valueOf(count)));
        pdf.add(PdfDocument.facts(tasks, tasks.size(), 20));
        addReplacements(pdf, replacements.summary(scope));
        addTrend(pdf, trend.months(scope));
        for (HealthList.By by : HealthList.By.values()) {
            add(
                    pdf,
                    Messages.of("healthBy." + by),
                    health,
                    scope.with("by", by),
                    MAX_OTHER_ROWS,
                    "name:3 batteries good watch replace unknown ccaShare");
        }
        add(
                pdf,
                Messages.of("ageing.title"),
                ageing,
                scope,
                MAX_OTHER_ROWS,
                "name:3 batteries loss:2 at1 at2 at3 retired");
        ColdQuestion question = cold.question(scope);
        add(
                pdf,
                Messages.of("coldStart.short.title", question.tempC()),
                cold,
                scope,
                MAX_OTHER_ROWS,
                "tag:2 asset:2 outlook:4 amps:2 needAmps:2 site:3");
        pdf.add(PdfDocument.text(PdfStyle.small(question.method())));
        add(pdf, Messages.of("home.title"), work, scope, MAX_WORK_ROWS, "tag:2 asset:2 task:5 tested:2 site:3");
        return pdf.finish();
    }

    private static void addReplacements(PdfDocument pdf, ReplacementList.Summary summary) {
        Map<String, String> horizons = new LinkedHashMap<>();
        summary.horizons()
                .forEach(each -> horizons.put(
                        Messages.of("replacement.horizon", each.months()),
                        each.expected() + " (" + each.fewest() + "–" + each.most() + ")"));
        pdf.add(PdfDocument.text(
                PdfDocument.heading(Messages.of("report.replacements.title")),
                summary.canForecast()
                        ? PdfStyle.small(summary.method())
                        : PdfStyle.body(Messages.of("replacement.noForecast"))));
        if (summary.canForecast()) {
            pdf.add(PdfDocument.facts(horizons, horizons.size(), 14));
        }
    }

    private static void addTrend(PdfDocument pdf, List<HealthTrend.Month> months) {
        if (months.size() >= 2) {
            LocalDate first = months.get(0).month();
            List<Double> x = months.stream()
                    .map(each -> (double) ChronoUnit.MONTHS.between(first, each.month()))
                    .toList();
            pdf.add(PdfDocument.text(PdfDocument.heading(Messages.of("label.trend"))));
            pdf.add(PdfPlot.of(
                    pdf,
                    List.of(
                            new PdfPlot.Line(
                                    Messages.of("fleet.column.medianCca"),
                                    "%",
                                    x,
                                    months.stream()
                                            .map(each -> 100 * each.ccaShare())
                                            .toList(),
                                    10),
                            new PdfPlot.Line(
                                    Messages.of("fleet.column.good"),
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

    /** {@code layout} names the columns. A colon and a relative width may follow each name. */
    private static <T> void add(
            PdfDocument pdf, String title, ListDefinition<T> definition, ListQuery query, int most, String layout) {
        Rows<T> rows = definition.rows(query);
        List<T> shown = rows.slice(0, most);
        if (shown.isEmpty()) {
            pdf.add(PdfDocument.text(PdfDocument.heading(title), PdfStyle.body(Messages.of("list.empty"))));
            return;
        }
        Map<String, Column<T>> byName =
                definition.columns().stream().collect(Collectors.toMap(Column::name, column -> column));
        List<String[]> parts = Stream.of(layout.split(" ", -1))
                .map(part -> (part + ":1").split(":", -1))
                .toList();
        float[] widths = new float[parts.size()];
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Float.parseFloat(parts.get(i)[1]);
        }
        pdf.add(PdfDocument.list(
                title,
                parts.stream().map(part -> requireNonNull(byName.get(part[0]))).toList(),
                shown,
                widths));
        long more = rows.count(Integer.MAX_VALUE) - shown.size();
        if (more > 0) {
            pdf.add(PdfDocument.text(PdfStyle.small(Messages.of("list.moreRows", more))));
        }
    }
}
