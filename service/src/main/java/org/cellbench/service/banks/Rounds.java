package org.cellbench.service.banks;

import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.banks.Measure;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.banks.RoundHistory.Placed;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Saves and corrects a bank's rounds atomically. Overwritten readings are kept in the audit trail. */
@Service
@Transactional
public class Rounds {
    /** A refusal with this field asks whether a stored round may be overwritten. */
    static final String OVERWRITE = "overwrite";

    /** This allows two readings for each cell of the largest bank. */
    private static final int MAX_AUDITED = 2 * Banks.MAX_CELLS;

    /** What to do if some of the cells already have such a reading in that round. */
    public enum OnConflict {
        ASK,
        /** The readings of the round's other cells are removed. */
        REPLACE,
        KEEP_OTHERS
    }

    /** How many entries were saved, and how many earlier readings they changed and removed. */
    public record Saved(int readings, int changed, int removed) {
        String inWords() {
            return Messages.of("round.save.done", readings)
                    + (changed + removed == 0 ? "" : " " + Messages.of("round.overwrite.done", changed, removed));
        }
    }

    private record Change(
            int readings, List<LocalDate> days, @Nullable List<String> overwritten) {}

    /** A round's voltages or its resistances. The two are often taken and saved separately. */
    private record Series(Round round, Measure measure) {}

    private record Slot(long batteryId, Series series) {
        static Slot of(Placed placed) {
            CellReadings.Stored reading = placed.reading();
            return new Slot(reading.batteryId(), new Series(reading.round(), reading.measure()));
        }
    }

    private final Banks banks;
    private final CellReadings readings;
    private final CellPlacements placements;
    private final AuditLog audit;
    private final Clock clock;

    Rounds(Banks banks, CellReadings readings, CellPlacements placements, AuditLog audit, Clock clock) {
        this.banks = banks;
        this.readings = readings;
        this.placements = placements;
        this.audit = audit;
        this.clock = clock;
    }

    LocalDate today(Bank bank) {
        return bank.first().site().dayAt(clock.instant());
    }

    RoundHistory of(Bank bank) {
        List<CellPlacement> all = placements.of(bank);
        return new RoundHistory(
                all, readings.ofIds(all.stream().map(CellPlacement::batteryId).toList()));
    }

    /** Adds readings to their day's round. Saving the same readings again changes nothing. */
    public Saved save(long bankId, CellReadings.State state, List<RoundEntry> entries, OnConflict onConflict) {
        Bank bank = banks.lock(bankId);
        RoundEntry.check(bank, entries, today(bank));
        RoundHistory history = of(bank);
        List<Placed> given = entries.stream()
                .flatMap(entry -> placed(entry, state, history.holderOf(entry, state), entry.tempC()))
                .toList();
        List<Placed> earlier = new ArrayList<>();
        given.stream()
                .collect(Collectors.groupingBy(each -> Slot.of(each).series()))
                .forEach((series, fresh) -> earlier.addAll(supersededBy(fresh, series, history, onConflict)));
        List<Placed> lost = lost(earlier, given);
        if (onConflict == OnConflict.ASK && !lost.isEmpty()) {
            throw askToOverwrite(lost.get(0).reading().round());
        }
        return write(bank, entries, given, lost);
    }

    private static List<Placed> supersededBy(
            List<Placed> fresh, Series series, RoundHistory history, OnConflict onConflict) {
        Set<Slot> slots = fresh.stream().map(Slot::of).collect(Collectors.toSet());
        Set<Integer> positions = fresh.stream().map(Placed::position).collect(Collectors.toSet());
        List<Placed> stored = history.all(series.round()).stream()
                .filter(each -> each.reading().measure() == series.measure())
                .toList();
        boolean whole = onConflict != OnConflict.KEEP_OTHERS
                && stored.stream().map(Slot::of).anyMatch(slots::contains);
        return stored.stream()
                .filter(each -> slots.contains(Slot.of(each)) || (whole && !positions.contains(each.position())))
                .toList();
    }

    /** Replaces all the readings that the round's form showed, on the same day or on another. */
    Saved correct(long bankId, Round was, Round now, List<RoundEntry> entries, boolean overwrite) {
        Bank bank = banks.lock(bankId);
        RoundEntry.check(bank, entries, today(bank));
        RoundHistory history = of(bank);
        List<Placed> shown = history.shown(was);
        List<Placed> inTheWay = now.equals(was) ? List.of() : history.all(now);
        if (!inTheWay.isEmpty() && !overwrite) {
            throw askToOverwrite(now);
        }
        List<Placed> given = entries.stream()
                .flatMap(entry -> placed(
                        entry,
                        now.state(),
                        history.shownAt(was, entry.position())
                                .filter(unused -> now.day().equals(was.day()))
                                .orElseGet(() -> history.holderOf(entry, now.state())),
                        entry.tempC() != null || commonTempC(shown) != null
                                ? entry.tempC()
                                : ownTempC(shown, entry.position())))
                .toList();
        return write(
                bank,
                entries,
                given,
                lost(Stream.concat(shown.stream(), inTheWay.stream()).toList(), given));
    }

    /** Returns null if the temperatures differ. The form has only one, so such cells then keep their own. */
    static @Nullable Double commonTempC(List<Placed> round) {
        List<Double> temps = round.stream()
                .flatMap(each -> Stream.ofNullable(each.reading().tempC()))
                .distinct()
                .toList();
        return temps.size() == 1 ? temps.get(0) : null;
    }

    private static @Nullable Double ownTempC(List<Placed> round, int position) {
        return commonTempC(
                round.stream().filter(each -> each.position() == position).toList());
    }

    private Stream<Placed> placed(RoundEntry entry, CellReadings.State state, long batteryId, @Nullable Double tempC) {
        return entry.values(state).entrySet().stream()
                .map(value -> new Placed(
                        entry.position(),
                        new CellReadings.Stored(
                                batteryId,
                                entry.day(),
                                state,
                                value.getKey(),
                                value.getValue(),
                                tempC,
                                clock.instant())));
    }

    /** Returns the earlier readings that the given ones do not repeat. */
    private static List<Placed> lost(List<Placed> earlier, List<Placed> given) {
        Map<Slot, Double> values = given.stream()
                .collect(Collectors.toMap(Slot::of, each -> each.reading().value(), (one, other) -> other));
        return earlier.stream()
                .filter(each -> !each.reading().reads(values.get(Slot.of(each))))
                .toList();
    }

    private Saved write(Bank bank, List<RoundEntry> entries, List<Placed> given, List<Placed> lost) {
        lost.forEach(each -> readings.remove(each.reading()));
        given.forEach(each -> readings.put(each.reading()));
        List<String> overwritten = lost.stream()
                .limit(MAX_AUDITED)
                .map(each -> "%s %s #%s=%s"
                        .formatted(
                                each.reading().day(),
                                each.reading().measure(),
                                each.position(),
                                each.reading().value()))
                .toList();
        audit.record(
                AuditAction.CHANGED,
                bank.auditTarget(),
                AuditLog.describe(new Change(
                        entries.size(),
                        entries.stream()
                                .map(RoundEntry::day)
                                .distinct()
                                .sorted()
                                .toList(),
                        overwritten.isEmpty() ? null : overwritten)));
        Set<Slot> filled = given.stream().map(Slot::of).collect(Collectors.toSet());
        int changed = (int) lost.stream().map(Slot::of).filter(filled::contains).count();
        return new Saved(entries.size(), changed, lost.size() - changed);
    }

    private static RefusedException askToOverwrite(Round round) {
        return RefusedException.invalid(
                OVERWRITE, "round.error.duplicate", Formats.day(round.day()), round.stateInWords());
    }
}
