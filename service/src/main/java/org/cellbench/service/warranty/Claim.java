package org.cellbench.service.warranty;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.standings.BatteryColumns;
import org.jspecify.annotations.Nullable;

/**
 * A battery that failed within its warranty, or whose claim has an outcome.
 *
 * @param runId the test that condemned it; null if that no longer stands
 * @param credit what the supplier gave back
 */
public record Claim(
        String tag,
        @Nullable String asset,
        @Nullable String make,
        @Nullable String model,
        String site,
        String siteName,
        ZoneId timeZone,
        boolean simulated,
        @Nullable Instant testedAt,
        @Nullable Long runId,
        @Nullable Instant failedAt,
        @Nullable LocalDate installedOn,
        @Nullable LocalDate warrantyUntil,
        @Nullable Double price,
        ClaimOutcome outcome,
        @Nullable String reference,
        @Nullable Double credit)
        implements BatteryColumns {

    public enum ClaimOutcome {
        UNCLAIMED,
        SENT,
        ACCEPTED,
        REJECTED,
        WAIVED
    }

    public Cell outcomeCell() {
        return Cell.coded("claimOutcome", "claimTone", outcome).noted(reference);
    }

    /** Returns the whole months from its installation to its failure. */
    private @Nullable Long monthsServed() {
        return failedAt == null || installedOn == null
                ? null
                : ChronoUnit.MONTHS.between(installedOn, LocalDate.ofInstant(failedAt, timeZone));
    }

    public String summary() {
        return Messages.of(
                "claim.summary", Formats.date(failedAt, timeZone), monthsServed(), Formats.day(warrantyUntil));
    }

    public String typedCredit() {
        return credit == null ? "" : FormValues.shown(credit, FieldUnit.MONEY);
    }

    public String sheetPath() {
        return Formats.batteryPath(tag) + "/claim.pdf";
    }
}
