package org.cellbench.service.eventlog;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.cellbench.diagnostics.banks.BankAction;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.fleet.Cause;
import org.cellbench.diagnostics.fleet.Task;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.alerts.AlertKind;
import org.jspecify.annotations.Nullable;

/**
 * One event, as the API and webhooks give it. Of its last four fields, only the one that its type names is set.
 *
 * @param at when it entered the log
 * @param battery the tag; null if it is about no single battery
 */
public record LoggedEvent(
        long id,
        EventType type,
        Instant at,
        @Nullable String battery,
        String site,
        @Nullable String asset,
        @Nullable Long bankId,
        @Nullable String bank,
        boolean simulated,
        @Nullable EventRun run,
        @Nullable EventDischarge discharge,
        @Nullable EventTask task,
        @Nullable EventAlert alert) {

    /** CCA figures are estimates, in whole SAE amps. A withdrawn result has no verdict and no figures. */
    public record EventRun(
            long id,
            Procedure procedure,
            Instant startedAt,
            @Nullable String workOrder,
            boolean voided,
            @Nullable String verdict,
            @Nullable String followedVerdict,
            @Nullable Long ccaEstimate,
            @Nullable Long ccaLow,
            @Nullable Long ccaHigh,
            @Nullable Double restVolts,
            @Nullable Double capacityShare) {}

    /** With the verdict {@code AT_LEAST}, {@code share} is the least that the bank holds, if even that is known. */
    public record EventDischarge(
            long id,
            LocalDate date,
            boolean voided,
            CapacityVerdict verdict,
            @Nullable Double share,
            List<Integer> limitingCells) {}

    /** {@code previous} is null for a new battery. */
    public record EventTask(
            Task current,
            @Nullable Task previous,
            Cause cause,
            @Nullable Instant dueAt,
            @Nullable BankAction bankAction) {}

    public record EventAlert(
            long id,
            AlertKind kind,
            @Nullable String cause,
            @Nullable String tester,
            @Nullable Integer channel,
            @Nullable String edge) {}
}
