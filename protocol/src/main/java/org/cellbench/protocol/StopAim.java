package org.cellbench.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a Stop is for: whatever had begun on its channel when it was pressed, and any start that was then on its way. A
 * service counts as one run. The service and the edge agent both hold each later status against this.
 *
 * @param boot this and the next four are from the last status before the press, however old
 * @param wasBusy also true if that status listed no channels
 * @param pressedUptimeMs that boot's uptime at the press; never later than the truth
 * @param starts the ids of the unanswered starts, oldest first
 */
public record StopAim(
        int channel,
        @Nullable String boot,
        @Nullable Long seenUptimeMs,
        boolean wasBusy,
        @Nullable String run,
        @Nullable Long serviceStep,
        @Nullable Long pressedUptimeMs,
        List<String> starts,
        long startsExpireUptimeMs) {

    /** A tester's clock may lose one part in this many. */
    private static final long DRIFT_DIVISOR = 10_000;

    /** What a status says about the run that the Stop is for. */
    public enum Finding {
        /** Nothing: the tester is offline, the status is older than the press, or a start may yet arrive. */
        NO_NEWS,
        RUNNING,
        /** What runs fits the aim, but a later run could look the same. */
        PROBABLY_RUNNING,
        /** Something runs that was not seen before, and the tester does not say since when. */
        UNKNOWN_RUN,
        ENDED,
        /** It has ended, and another run is on. */
        REPLACED
    }

    /** {@code seen} is the last status of the tester that was online, and came {@code seenAgoMs} before the press. */
    public static StopAim at(int channel, TesterStatus seen, long seenAgoMs, List<TesterCommand> unansweredStarts) {
        TesterStatus.Channel was = seen.channel(channel).orElse(null);
        Long uptimeMs = seen.uptimeMs();
        long agoMs = Math.max(0, seenAgoMs);
        return new StopAim(
                channel,
                seen.boot(),
                uptimeMs,
                was == null ? seen.channels().isEmpty() : was.busy(),
                was == null ? null : runName(was),
                was == null ? null : was.serviceStep(),
                uptimeMs == null ? null : uptimeMs + agoMs - agoMs / DRIFT_DIVISOR,
                unansweredStarts.stream().map(TesterCommand::id).toList(),
                unansweredStarts.stream()
                        .mapToLong(start -> requireNonNullElse(start.expiresUptimeMs(), 0L))
                        .max()
                        .orElse(0));
    }

    /** The same aim in the terms of a status in which its run was found {@link Finding#RUNNING}. */
    public StopAim seenIn(TesterStatus status) {
        Long uptimeMs = status.uptimeMs();
        boolean isOlderThanPress =
                isSameBoot(status) && uptimeMs != null && pressedUptimeMs != null && uptimeMs < pressedUptimeMs;
        return isOlderThanPress ? this : at(channel, status, 0, List.of());
    }

    public TesterCommand command(String id) {
        return boot == null
                ? TesterCommand.stop(id, channel)
                : new TesterCommand(
                        id,
                        TesterCommand.STOP,
                        channel,
                        boot,
                        null,
                        null,
                        null,
                        null,
                        pressedUptimeMs,
                        starts.isEmpty() ? null : starts.get(starts.size() - 1));
    }

    /** {@code sincePressMs} runs from the press to the arrival of the status. If in doubt, give too much. */
    public Finding find(TesterStatus status, long sincePressMs) {
        TesterStatus.Channel now = status.channel(channel).orElse(null);
        Long uptimeMs = comparableUptimeMs(status);
        if (!status.online()) {
            return Finding.NO_NEWS;
        } else if (now != null && now.busy() && isSameBoot(status) && run != null && run.equals(runName(now))) {
            return Finding.RUNNING;
        } else if ((uptimeMs != null && pressedUptimeMs != null) ? uptimeMs < pressedUptimeMs : sincePressMs < 0) {
            return Finding.NO_NEWS;
        } else if (status.channels().isEmpty()) {
            return isSameBoot(status) ? Finding.PROBABLY_RUNNING : Finding.UNKNOWN_RUN;
        } else if (now == null || !now.busy()) {
            return (!starts.isEmpty() && uptimeMs != null && uptimeMs <= startsExpireUptimeMs)
                    ? Finding.NO_NEWS
                    : Finding.ENDED;
        }
        return findInBusy(status, now, sincePressMs);
    }

    private Finding findInBusy(TesterStatus status, TesterStatus.Channel now, long sincePressMs) {
        TesterStatus.Progress progress = now.run();
        Long ageMs = now.serviceMs() != null ? now.serviceMs() : progress == null ? null : progress.tMs();
        Long uptimeMs = comparableUptimeMs(status);
        if (ageMs != null) {
            // A delayed status makes a run look younger by its arrival, and leaves the uptime true; a reboot does the
            // reverse.
            long lastBeginningMs = Math.max(
                    requireNonNullElse(pressedUptimeMs, 0L), mayHaveTakenStart(status) ? startsExpireUptimeMs : 0);
            if (ageMs >= sincePressMs || (uptimeMs != null && uptimeMs - ageMs <= lastBeginningMs)) {
                return Finding.RUNNING;
            } else if (now.serviceMs() != null || requireNonNullElse(now.serviceStep(), 1L) == 1) {
                return Finding.REPLACED;
            }
        }
        if (mayHaveTakenStart(status) || (wasBusy && isSameBoot(status) && mayHaveBecome(now))) {
            return Finding.PROBABLY_RUNNING;
        }
        return wasBusy ? Finding.REPLACED : Finding.UNKNOWN_RUN;
    }

    private boolean mayHaveBecome(TesterStatus.Channel now) {
        Long step = now.serviceStep();
        if (serviceStep == null || step == null) {
            return Objects.equals(serviceStep, step) && (run == null || runName(now) == null);
        }
        return step > serviceStep || (step.equals(serviceStep) && run == null);
    }

    /** A reply is to the latest command only: of two starts, the second is refused because the first was taken. */
    private boolean mayHaveTakenStart(TesterStatus status) {
        TesterStatus.Reply reply = status.reply();
        return isSameBoot(status)
                && !starts.isEmpty()
                && (reply == null || status.accepts(starts.get(0)) || starts.indexOf(reply.command()) > 0);
    }

    /** Null after a reboot, and for an uptime that has stood still or wrapped. */
    private @Nullable Long comparableUptimeMs(TesterStatus status) {
        Long uptimeMs = status.uptimeMs();
        return isSameBoot(status) && uptimeMs != null && seenUptimeMs != null && uptimeMs > seenUptimeMs
                ? uptimeMs
                : null;
    }

    private boolean isSameBoot(TesterStatus status) {
        return Objects.equals(boot, status.boot());
    }

    private static @Nullable String runName(TesterStatus.Channel channel) {
        TesterStatus.Progress progress = channel.run();
        return progress == null ? null : progress.name();
    }
}
