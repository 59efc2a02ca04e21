package org.cellbench.service.batterypage;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.Fittings;
import org.cellbench.service.corrections.CorrectionLog;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.Measurement;
import org.cellbench.service.results.Measurements;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Lists the events of a battery's life, and each run that changed its verdict. */
@Service
public record Timeline(Measurements measurements, Fittings fittings, CorrectionLog correctionLog, Clock clock) {
    enum Kind {
        INSTALLED,
        REGISTERED,
        FITTED,
        REMOVED,
        VERDICT,
        CORRECTED,
        WARRANTY_ENDS,
        RETIRED
    }

    public record Event(
            Instant at,
            Kind kind,
            String text,
            String tone,
            @Nullable Long runId) {
        Event(Instant at, Kind kind, String text) {
            this(at, kind, text, "", null);
        }
    }

    /** Returns the events newest first. */
    public List<Event> of(Battery battery) {
        ZoneId zone = battery.site().zone();
        List<Event> events = new ArrayList<>();
        LocalDate installedOn = battery.installedOn();
        events.add(
                installedOn == null
                        ? new Event(battery.createdAt(), Kind.REGISTERED, Messages.of("timeline.added"))
                        : new Event(
                                installedOn.atStartOfDay(zone).toInstant(),
                                Kind.INSTALLED,
                                Messages.of("label.installed")));
        for (Fittings.Fitting fitting : fittings.of(battery).stream()
                .sorted(Comparator.comparing(Fittings.Fitting::fittedAt))
                .toList()) {
            events.add(new Event(fitting.fittedAt(), Kind.FITTED, Messages.of("timeline.fitted", fitting.asset())));
            Optional.ofNullable(fitting.removedAt())
                    .ifPresent(at ->
                            events.add(new Event(at, Kind.REMOVED, Messages.of("timeline.removed", fitting.asset()))));
        }
        events.addAll(verdictChanges(Measurements.measuredOrSimulated(measurements.of(List.of(battery.id())))));
        correctionLog
                .of(battery)
                .forEach(change -> events.add(
                        new Event(change.changedAt(), Kind.CORRECTED, change.sentence(), "", change.runId())));
        Optional.ofNullable(battery.warrantyUntil())
                .filter(unused -> !battery.isUnderWarranty(clock.instant()))
                .ifPresent(day -> events.add(
                        new Event(endOf(day, zone), Kind.WARRANTY_ENDS, Messages.of("timeline.warrantyEnd"))));
        Optional.ofNullable(battery.retirement())
                .ifPresent(retired -> events.add(new Event(
                        endOf(retired.on(), zone),
                        Kind.RETIRED,
                        Messages.of("task.RETIRED") + (retired.because() == null ? "" : ": " + retired.because()))));
        events.sort(Comparator.comparing(Event::at));
        Collections.reverse(events);
        return events;
    }

    private static Instant endOf(LocalDate day, ZoneId zone) {
        return day.atTime(LocalTime.MAX).atZone(zone).toInstant();
    }

    private static List<Event> verdictChanges(List<Measurement> history) {
        List<Event> events = new ArrayList<>();
        Map<Procedure, Enum<?>> before = new EnumMap<>(Procedure.class);
        for (Measurement run : history) {
            boolean cranking = run.verdict() != null;
            Enum<?> verdict = cranking ? run.verdict() : run.capacityVerdict();
            if (verdict != null
                    && verdict != Verdict.INVALID
                    && before.put(requireNonNull(run.procedure()), verdict) != verdict) {
                Cell badge = cranking
                        ? Cell.coded("verdict", "tone", verdict)
                        : Cell.coded("capacityVerdict", "capacityTone", verdict);
                events.add(new Event(
                        run.at(),
                        Kind.VERDICT,
                        Messages.of("procedure." + run.procedure()) + ": " + badge.text(),
                        requireNonNull(badge.tone()),
                        run.runId()));
            }
        }
        return events;
    }
}
