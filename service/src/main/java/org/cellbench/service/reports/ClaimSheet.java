package org.cellbench.service.reports;

import static java.util.Objects.requireNonNull;

import com.lowagie.text.PageSize;
import com.lowagie.text.pdf.PdfPTable;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.CrankingResult;
import org.cellbench.service.results.ResultView;
import org.cellbench.service.results.RunView;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.warranty.Claim;
import org.cellbench.service.warranty.Claims;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The evidence for a warranty claim, on one page. */
@Component
record ClaimSheet(Claims claims, RunViews runs, Clock clock) {
    private static final int RUNS_SHOWN = 14;

    byte[] of(Battery battery) {
        Claim claim = claims.require(battery);
        Long runId = claim.runId();
        if (runId == null) {
            throw RefusedException.conflict("claim.error.none", battery.tag());
        }
        RunView failure = runs.require(runId);
        ResultView result = requireNonNull(failure.result());
        String title = Messages.of("claim.title") + ": " + battery.tag();
        String now = Formats.dateTime(clock.instant(), claim.timeZone());
        List<PdfPTable> blocks = new ArrayList<>(List.of(PdfDocument.masthead(title, claim.siteName() + " · " + now)));
        if (claim.simulated() || failure.run().simulated()) {
            blocks.add(PdfDocument.simulatedNotice());
        }
        Cell verdict = failure.summary();
        blocks.add(PdfDocument.headline("bad", verdict.text(), claim.summary()));
        blocks.add(PdfDocument.facts(facts(battery, claim), 4, PdfStyle.BODY_PT));
        blocks.add(PdfDocument.bullets(
                String.join(
                        " · ",
                        Messages.of("procedure." + failure.run().procedure()),
                        failure.origin(),
                        Messages.of("run.name", runId)),
                Stream.concat(result.reasons().stream(), Stream.ofNullable(result.warning()))
                        .toList()));
        if (!result.figures().isEmpty()) {
            blocks.add(PdfDocument.facts(result.figures(), 4, 12));
        }
        blocks.add(history(battery, claim.timeZone()));
        blocks.add(PdfDocument.text(PdfStyle.small((result.disclaimer() + " " + result.thresholds() + ".").strip())));
        PdfDocument pdf = new PdfDocument(title, PageSize.A4, null);
        pdf.addOnOnePage(blocks);
        return pdf.finish();
    }

    private static Map<String, String> facts(Battery battery, Claim claim) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put(
                Messages.of("label.makeAndModel"),
                Cell.text(battery.makeAndModel()).text());
        facts.put(Messages.of("label.rating"), Formats.rating(battery.rating()));
        facts.put(Messages.of("label.asset"), Cell.text(claim.asset()).text());
        facts.put(Messages.of("field.PRICE"), Formats.money(claim.price()));
        facts.put(Messages.of("label.installed"), Formats.day(claim.installedOn()));
        facts.put(Messages.of("label.warrantyUntil"), Formats.day(claim.warrantyUntil()));
        facts.put(Messages.of("claim.field.outcome"), claim.outcomeCell().text());
        facts.put(
                Messages.of("claim.field.reference"),
                Cell.text(claim.reference()).text());
        return facts;
    }

    /** Void runs are shown as such, so that the sheet hides nothing from the supplier. */
    private PdfPTable history(Battery battery, ZoneId zone) {
        Listing<RunView> latest = runs.ofTag(battery.tag(), null, RUNS_SHOWN);
        return PdfDocument.list(
                Messages.of(latest.next() == null ? "claim.history.all" : "claim.history.latest", RUNS_SHOWN),
                List.of(
                        Column.of(
                                "when",
                                "label.when",
                                view -> Cell.dateTime(view.run().startedAt(), zone)),
                        Column.text(
                                "procedure",
                                "label.procedure",
                                view -> Messages.of("procedure." + view.run().procedure())),
                        Column.text("tester", "label.tester", RunView::origin),
                        Column.of(
                                "result",
                                "run.column.result",
                                view -> view.summary()
                                        .noted(
                                                view.run().simulated() && !battery.simulated()
                                                        ? Messages.of("label.simulated")
                                                        : null)),
                        figure("label.ccaEstimate", 0, "A", CrankingResult::ccaEstimate),
                        figure("label.atRest", 2, "V", CrankingResult::restVolts)),
                latest.items(),
                3.6f,
                3.4f,
                4,
                3.6f,
                2.2f,
                2);
    }

    private static Column<RunView> figure(
            String labelKey, int decimals, String unit, Function<CrankingResult, @Nullable Double> value) {
        return Column.number(
                labelKey,
                labelKey,
                decimals,
                unit,
                view -> Optional.ofNullable(view.cranking())
                        .filter(unused -> !view.run().voided())
                        .map(value)
                        .orElse(null));
    }
}
