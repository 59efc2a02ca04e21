package org.cellbench.protocol;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a tester is doing now. Only the newest matters, so a status is never spooled. */
public record TesterStatus(
        boolean online,
        @Nullable String boot,
        @Nullable Long uptimeMs,
        List<Channel> channels,
        @Nullable Outbox outbox,
        @Nullable Reply reply) {

    public static final TesterStatus OFFLINE = new TesterStatus(false, null, null, List.of(), null, null);

    /** {@code remainingMs} is what is left of the phase, where it has a fixed length. */
    public record Channel(
            int channel,
            String phase,
            @Nullable Long remainingMs,
            @Nullable Long mv,
            @Nullable Long ma,
            @Nullable Long tempDc) {
        public static final String IDLE = "idle";
        public static final String COOLDOWN = "cooldown";
    }

    /** The tester holds nothing of {@code boot} before {@code oldestSeq}, so nobody should wait for it. */
    public record Outbox(String boot, long oldestSeq, long count) {}

    /** The answer to the latest command: {@link #ACCEPTED}, or why not. */
    public record Reply(String command, String result) {
        public static final String ACCEPTED = "accepted";
    }

    public Optional<Channel> channel(int number) {
        return channels.stream().filter(each -> each.channel() == number).findFirst();
    }
}
