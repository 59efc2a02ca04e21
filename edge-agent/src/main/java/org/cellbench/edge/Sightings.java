package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.StopAim;
import org.cellbench.protocol.StopAim.Finding;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What each tester was last seen doing: its status, and the latest start on each channel. Nothing here blocks. */
final class Sightings {
    private static final Logger LOG = LoggerFactory.getLogger(Sightings.class);
    /** Behind a broker, anything may pass for a tester's id. */
    private static final int MOST_TESTERS = 10_000;

    /** The last status that said "online"; {@code offline} if the tester has left since. */
    record Heard(TesterStatus status, long arrivedNanos, boolean offline) {}

    private record Begun(
            String boot,
            long seq,
            String run,
            @Nullable Long uptimeMs,
            @Nullable String command,
            long arrivedNanos,
            boolean ended) {
        Begun asEnded() {
            return new Begun(boot, seq, run, uptimeMs, command, arrivedNanos, true);
        }
    }

    private final Map<String, Heard> statuses = new ConcurrentHashMap<>();
    private final Map<String, Map<Integer, Begun>> starts = new ConcurrentHashMap<>();

    void seeStatus(String tester, TesterStatus status) {
        if (!status.online()) {
            statuses.computeIfPresent(tester, (unused, last) -> new Heard(last.status(), last.arrivedNanos(), true));
        } else if (statuses.size() < MOST_TESTERS || statuses.containsKey(tester)) {
            statuses.put(tester, new Heard(status, System.nanoTime(), false));
        }
    }

    void seeMessage(String tester, byte[] payload) {
        // Nearly all are samples, and this spares parsing them.
        String text = new String(payload, ISO_8859_1);
        if (!(text.contains("\"start\"") || text.contains("\"end\""))
                || (starts.size() >= MOST_TESTERS && !starts.containsKey(tester))) {
            return;
        }
        try {
            see(Wire.readUp(payload), starts.computeIfAbsent(tester, unused -> new ConcurrentHashMap<>()));
        } catch (UnusableMessageException e) {
            LOG.debug("The service will set a message of {} aside: {}", tester, e.getMessage());
        }
    }

    /** A service's later steps are no new start, and neither is a start that is sent again. */
    private static void see(UpMessage message, Map<Integer, Begun> byChannel) {
        String boot = message.header().key().boot();
        String run = message.header().run();
        if (message instanceof UpMessage.Start start
                && start.params().number(Params.SERVICE_STEP).orElse(1.0) <= 1) {
            byChannel.merge(
                    start.channel(),
                    new Begun(
                            boot,
                            start.header().key().seq(),
                            run,
                            start.uptimeMs(),
                            start.command(),
                            System.nanoTime(),
                            false),
                    (last, next) -> last.boot().equals(boot) && last.seq() >= next.seq() ? last : next);
        } else if (message instanceof UpMessage.End) {
            byChannel.replaceAll(
                    (channel, last) -> last.boot().equals(boot) && last.run().equals(run) ? last.asEnded() : last);
        }
    }

    Optional<Heard> statusOf(String tester) {
        return Optional.ofNullable(statuses.get(tester));
    }

    /** For a status that leaves it open which run is on: the channel's latest start may tell. */
    Finding resolve(Finding doubt, String tester, TesterStatus status, StopAim aim, long pressedNanos) {
        Begun latest = starts.getOrDefault(tester, Map.of()).get(aim.channel());
        if (latest == null || (status.boot() != null && !latest.boot().equals(status.boot()))) {
            return doubt;
        }
        Long begunMs = latest.uptimeMs();
        Long pressedMs = aim.pressedUptimeMs();
        String command = latest.command();
        if (command == null || !aim.starts().contains(command)) {
            if (begunMs != null && pressedMs != null && latest.boot().equals(aim.boot())) {
                if (begunMs > pressedMs) {
                    return Finding.REPLACED;
                }
            } else if (latest.arrivedNanos() - pressedNanos > 0) {
                // It may have waited in the tester's outbox since before the press.
                return Finding.UNKNOWN_RUN;
            }
        }
        TesterStatus.Channel now = status.channel(aim.channel()).orElse(null);
        if (now == null) {
            return latest.ended() ? Finding.ENDED : Finding.PROBABLY_RUNNING;
        }
        TesterStatus.Progress named = now.run();
        boolean isThatRun = !latest.ended() && (named == null || named.name().equals(latest.run()));
        return isThatRun || now.serviceStep() != null ? Finding.PROBABLY_RUNNING : Finding.UNKNOWN_RUN;
    }
}
