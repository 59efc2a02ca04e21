package org.cellbench.edge;

import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.StopAim;
import org.cellbench.protocol.StopAim.Finding;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Offers each stop until its tester accepts it or its run is over. Some testers stop whatever runs, so only a stop that
 * was just pressed goes out unseen; after that it goes only in answer to a status that shows its run.
 */
final class HeldStops {
    private static final Duration JUST_PRESSED = Duration.ofSeconds(5);
    private static final Duration JUST_HEARD = Duration.ofSeconds(1);
    /** A link that stalled delivers its old statuses first, and only the last of them is true. */
    private static final Duration WAIT_FOR_STATUSES = Duration.ofMillis(300);
    /** The start of a later run may still be in the tester's outbox. */
    private static final Duration WAIT_FOR_MESSAGES = Duration.ofSeconds(2);
    /** For a stop from before a restart. The computer's clock may have jumped, so only the tester's own is trusted. */
    private static final Duration LONG_AGO = Duration.ofMillis(Limits.RUN_MS);

    private static final Duration CHECK_PERIOD = Duration.ofMillis(100);
    private static final Duration IDLE = Duration.ofMinutes(1);

    private record Place(String tester, int channel) {}

    private static final class Held {
        final SafetyNotes.Stop stop;
        final long pressedNanos;
        Sightings.@Nullable Heard judged;

        @Nullable
        Long newsSinceNanos;

        Held(SafetyNotes.Stop stop, long pressedNanos) {
            this.stop = stop;
            this.pressedNanos = pressedNanos;
        }
    }

    private final Sightings sightings;
    private final SafetyNotes notes;
    private final BiConsumer<String, byte[]> toTester;
    private final Consumer<String> onEndedUnseen;
    /** A channel's newest stop is for all that an older one could still end. */
    private final Map<Place, Held> held = new LinkedHashMap<>();

    private final Wakeup taken = new Wakeup();
    private final Wakeup unsaved = new Wakeup();
    /** This belongs to the thread that saves. */
    private List<SafetyNotes.Stop> saved;

    /** {@code onEndedUnseen} gets the id of a stop whose run is over, though no status shows that. */
    HeldStops(
            Sightings sightings, SafetyNotes notes, BiConsumer<String, byte[]> toTester, Consumer<String> onEndedUnseen)
            throws SQLException {
        this.sightings = sightings;
        this.notes = notes;
        this.toTester = toTester;
        this.onEndedUnseen = onEndedUnseen;
        saved = notes.stops();
        saved.forEach(stop -> held.put(placeOf(stop), new Held(stop, System.nanoTime() - LONG_AGO.toNanos())));
    }

    /** For a service of an earlier release, which says neither when a stop was pressed nor what ran then. */
    void takeUnaimed(String id, String tester, int channel) {
        long now = System.nanoTime();
        Sightings.Heard last = sightings.statusOf(tester).orElse(new Sightings.Heard(TesterStatus.OFFLINE, now, true));
        long agoMs = TimeUnit.NANOSECONDS.toMillis(now - last.arrivedNanos());
        take(new SafetyNotes.Stop(id, tester, StopAim.at(channel, last.status(), agoMs, List.of())), now);
    }

    /** {@code pressedNanos} must not be later than the truth. */
    synchronized void take(SafetyNotes.Stop stop, long pressedNanos) {
        Held next = new Held(stop, pressedNanos);
        Held before = held.put(placeOf(stop), next);
        Sightings.Heard heard = sightings.statusOf(stop.tester()).orElse(null);
        if (before != null && before.stop.id().equals(stop.id())) {
            next.judged = before.judged;
            next.newsSinceNanos = before.newsSinceNanos;
        } else if (!hasPassed(JUST_PRESSED, pressedNanos)
                && (heard == null || resolve(next, heard) != Finding.REPLACED)) {
            // Even to a tester that seems idle or away: the status may be the thing that is wrong.
            send(stop, stop.aim());
            next.judged = heard;
        } else if (heard != null && hasPassed(JUST_HEARD, heard.arrivedNanos())) {
            next.judged = heard;
        }
        taken.signal();
        unsaved.signal();
    }

    void offerSome() throws InterruptedException {
        boolean holdsAny;
        synchronized (this) {
            if (held.values().removeIf(this::offerUnlessDone)) {
                unsaved.signal();
            }
            holdsAny = !held.isEmpty();
        }
        taken.await(holdsAny ? CHECK_PERIOD : IDLE);
    }

    /** Returns whether it is done with. */
    private boolean offerUnlessDone(Held each) {
        Sightings.Heard heard = sightings.statusOf(each.stop.tester()).orElse(null);
        if (heard == null || heard.offline() || heard.equals(each.judged)) {
            each.newsSinceNanos = null;
            return false;
        } else if (heard.status().accepts(each.stop.id())) {
            return true;
        }
        long newsSinceNanos = each.newsSinceNanos == null ? System.nanoTime() : each.newsSinceNanos;
        each.newsSinceNanos = newsSinceNanos;
        boolean inDoubt = isDoubt(find(each, heard));
        if (!hasPassed(inDoubt ? WAIT_FOR_MESSAGES : WAIT_FOR_STATUSES, newsSinceNanos)) {
            return false;
        }
        each.judged = heard;
        each.newsSinceNanos = null;
        Finding finding = resolve(each, heard);
        if (finding == Finding.RUNNING || finding == Finding.PROBABLY_RUNNING) {
            send(each.stop, each.stop.aim().seenIn(heard.status()));
        }
        boolean over = finding == Finding.ENDED || finding == Finding.REPLACED;
        if (over && inDoubt) {
            onEndedUnseen.accept(each.stop.id());
        }
        return over;
    }

    private Finding resolve(Held each, Sightings.Heard heard) {
        Finding finding = find(each, heard);
        return isDoubt(finding)
                ? sightings.resolve(finding, each.stop.tester(), heard.status(), each.stop.aim(), each.pressedNanos)
                : finding;
    }

    private static Finding find(Held each, Sightings.Heard heard) {
        return each.stop.aim().find(heard.status(), Math.floorDiv(heard.arrivedNanos() - each.pressedNanos, 1_000_000));
    }

    private static boolean isDoubt(Finding finding) {
        return finding == Finding.PROBABLY_RUNNING || finding == Finding.UNKNOWN_RUN;
    }

    private void send(SafetyNotes.Stop stop, StopAim aim) {
        toTester.accept(stop.tester(), Wire.write(aim.command(stop.id())));
    }

    /** On a thread of its own, so that a full or stalled disk holds no stop up. */
    void saveChanges() throws SQLException, InterruptedException {
        save();
        unsaved.await(IDLE);
    }

    void save() throws SQLException {
        List<SafetyNotes.Stop> stops;
        synchronized (this) {
            stops = held.values().stream().map(each -> each.stop).toList();
        }
        if (!stops.equals(saved)) {
            notes.replaceStops(stops);
            saved = stops;
        }
    }

    private static Place placeOf(SafetyNotes.Stop stop) {
        return new Place(stop.tester(), stop.aim().channel());
    }

    private static boolean hasPassed(Duration span, long sinceNanos) {
        return System.nanoTime() - sinceNanos >= span.toNanos();
    }
}
