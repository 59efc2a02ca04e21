package org.cellbench.protocol;

import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The HTTP routes and JSON bodies between an edge agent and the service. The edge always dials. */
public final class Uplink {
    public static final String ROOT = "/api/v1/edge";
    public static final String BATCHES = ROOT + "/batches";
    public static final String HEARTBEAT = ROOT + "/heartbeat";
    public static final String COMMANDS = ROOT + "/commands";
    public static final String CREDENTIALS = ROOT + "/credentials";
    public static final String UPDATES = ROOT + "/updates";
    /** An image is under this, by its SHA-256. */
    public static final String IMAGES = ROOT + "/images/";

    public static final int BATCH_MESSAGES = 2_000;
    /**
     * An answer to a batch or a heartbeat may have this header. It asks the agent to let messages gather for so many
     * milliseconds before it sends them, because the service has many agents.
     */
    public static final String GATHER_HEADER = "Cellbench-Gather-Ms";

    /** A message that has waited longer than this is backlog. Newer ones go first, since someone may be waiting. */
    public static final Duration LIVE_AGE = Duration.ofMinutes(2);

    /** How long the service holds a command poll open when it has nothing to say. */
    public static final Duration COMMAND_WAIT = Duration.ofSeconds(15);

    private Uplink() {}

    /** A payload in Base64, byte for byte as the tester sent it: even one that is not JSON must arrive. */
    public record Spooled(String tester, long receivedUnixMs, String payload) {
        public static Spooled of(String tester, long receivedUnixMs, byte[] payload) {
            return new Spooled(tester, receivedUnixMs, Base64.getEncoder().encodeToString(payload));
        }

        public byte[] bytes() {
            return Base64.getDecoder().decode(payload);
        }
    }

    public record Batch(List<Spooled> messages) {}

    /** Sent after the commit. The edge deletes a batch only if this counts all of it. */
    public record Receipt(int committed) {}

    /** A status as on the wire, and how long the edge has held it. */
    public record HeldStatus(String tester, long ageMs, String json) {}

    /**
     * What an edge agent says of itself and its testers.
     *
     * @param spoolBlocked while the spool takes no messages, as when its disk is full
     * @param endedStops the ids of stops whose run is over, where only the tester's messages show that
     */
    public record Heartbeat(
            List<HeldStatus> statuses,
            long backlogMessages,
            long backlogAgeMs,
            @Nullable Boolean spoolBlocked,
            @Nullable List<String> endedStops) {
        public Heartbeat(
                List<HeldStatus> statuses, long backlogMessages, long backlogAgeMs, @Nullable Boolean spoolBlocked) {
            this(statuses, backlogMessages, backlogAgeMs, spoolBlocked, null);
        }
    }

    /**
     * Asks for commands.
     *
     * @param handled the ids from the previous answer. Until named here, a live command is offered again
     * @param holdsStops the agent passes a late stop on only to the run that it is for, so one of any age may be offered
     */
    public record CommandPoll(
            List<String> handled, @Nullable Boolean holdsStops) {
        public CommandPoll(List<String> handled) {
            this(handled, null);
        }
    }

    /**
     * A command as on the wire. A stop also has the last two.
     *
     * @param pressedAfterPollMs counted from the poll's arrival, so that a delayed answer cannot make the stop look new
     */
    public record Relayed(
            String id,
            String tester,
            String json,
            @Nullable StopAim aim,
            @Nullable Long pressedAfterPollMs) {
        public Relayed(String id, String tester, String json) {
            this(id, tester, json, null, null);
        }
    }

    /** {@code loginsChanged} only hastens a fetch of the credentials; it may be missed. */
    public record Orders(List<Relayed> commands, @Nullable Boolean loginsChanged) {}

    /** {@link Secret#hash} of each tester's password, by tester id, and the logins of the site's feeds, by name. */
    public record Credentials(
            Map<String, String> passwordHashes, @Nullable Map<String, FeedLogin> feeds) {
        public Credentials(Map<String, String> passwordHashes) {
            this(passwordHashes, null);
        }
    }

    /** An image that a tester is to download. It is that tester's turn to restart only if {@code mayInstall}. */
    public record Update(
            long id, String tester, String board, String build, String sha256, int sizeBytes, boolean mayInstall) {}

    /** All that are due at the edge agent's site. One that is no longer listed is over, or was called off. */
    public record Updates(List<Update> updates) {}
}
