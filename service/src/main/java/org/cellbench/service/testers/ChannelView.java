package org.cellbench.service.testers;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.cellbench.protocol.TesterStatus;
import org.jspecify.annotations.Nullable;

/**
 * What a page shows of one channel now.
 *
 * @param phase as the tester names it, or "offline"
 * @param remainingMs of the phase, counted on from when the tester said so
 */
public record ChannelView(
        Tester tester,
        int number,
        String phase,
        @Nullable Long remainingMs,
        @Nullable Long mv,
        @Nullable Long ma,
        @Nullable Long tempDc) {
    private static final String OFFLINE = "offline";

    public static ChannelView of(Tester tester, int number, Instant now) {
        TesterStatus status = tester.statusAt(now);
        Optional<TesterStatus.Channel> reported = status.channel(number).filter(unused -> status.online());
        if (reported.isEmpty()) {
            return new ChannelView(tester, number, OFFLINE, null, null, null, null);
        }
        TesterStatus.Channel channel = reported.get();
        long ageMs =
                Duration.between(requireNonNullElse(tester.heardAt(), now), now).toMillis();
        Long remainingMs = channel.remainingMs();
        return new ChannelView(
                tester,
                number,
                channel.phase(),
                remainingMs == null ? null : Math.max(0, remainingMs - ageMs),
                channel.mv(),
                channel.ma(),
                channel.tempDc());
    }

    public boolean offline() {
        return phase.equals(OFFLINE);
    }

    public boolean ready() {
        return phase.equals(TesterStatus.Channel.IDLE);
    }

    public boolean running() {
        return !offline() && !ready() && !phase.equals(TesterStatus.Channel.COOLDOWN);
    }
}
