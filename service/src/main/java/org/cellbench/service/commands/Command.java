package org.cellbench.service.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Duration;
import java.time.Instant;
import org.cellbench.protocol.StopAim;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.protocol.WireName;
import org.cellbench.service.runs.RunContext;
import org.cellbench.service.testers.Tester;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A command that was issued, and its state. */
@Entity
@SuppressWarnings("UnusedVariable") // Some columns are read only by queries.
@DynamicUpdate
public class Command {
    /** A reply travels in a status, which may take this long after the command's last moment. */
    private static final Duration REPLY_GRACE = Duration.ofSeconds(3);

    /** An older edge agent forwards a stop without checking it, so it is sent none older than this. */
    static final Duration STOP_OFFER_LIFE = Duration.ofSeconds(2);
    /** A stalled link delivers old statuses first, so a run must be seen twice, this far apart. */
    private static final Duration BETWEEN_SIGHTINGS = Duration.ofMillis(500);

    private static final JsonMapper JSON = JsonMapper.shared();

    public enum StopState implements WireName {
        STOPPING,
        CONFIRMED,
        /** The tester's reply was not seen, but the run is over or there was none. */
        ENDED
    }

    @Id
    private String id;

    @Column(insertable = false, updatable = false)
    private long position;

    private String testerId;
    private long edgeId;

    @ColumnTransformer(write = "?::jsonb")
    private String payload;

    private String issuedBy;
    private Instant issuedAt;
    private Instant expiresAt;
    private @Nullable Instant relayedAt;
    private @Nullable String reply;

    @ColumnTransformer(write = "?::jsonb")
    private @Nullable String stopAim;

    private boolean stopOpen;
    private @Nullable Instant runSeenAt;

    @Embedded
    private @Nullable RunContext context;

    protected Command() {}

    Command(TesterCommand order, String testerId, long edgeId, String issuedBy, Instant issuedAt, Duration life) {
        this.id = order.id();
        this.testerId = testerId;
        this.edgeId = edgeId;
        this.payload = new String(Wire.write(order), UTF_8);
        this.issuedBy = issuedBy;
        this.issuedAt = issuedAt;
        this.expiresAt = issuedAt.plus(life);
    }

    void attach(RunContext newContext) {
        context = newContext;
    }

    public RunContext context() {
        return requireNonNullElse(context, RunContext.NONE);
    }

    public String issuedBy() {
        return issuedBy;
    }

    public Instant issuedAt() {
        return issuedAt;
    }

    public TesterCommand order() {
        try {
            return Wire.readCommand(payload.getBytes(UTF_8));
        } catch (UnusableMessageException e) {
            throw new IllegalStateException("Command " + id + " is damaged", e);
        }
    }

    Uplink.Relayed forRelay(Instant polledAt) {
        String json = new String(Wire.write(order()), UTF_8);
        return stopAim == null
                ? new Uplink.Relayed(id, testerId, json)
                : new Uplink.Relayed(
                        id,
                        testerId,
                        json,
                        aim(),
                        Duration.between(polledAt, issuedAt).toMillis());
    }

    /** Makes this command a stop, which stays open until it is confirmed or its run is over. */
    void aimAt(StopAim aim) {
        stopAim = JSON.writeValueAsString(aim);
        payload = new String(Wire.write(aim.command(id)), UTF_8);
        stopOpen = true;
    }

    StopAim aim() {
        return JSON.readValue(requireNonNull(stopAim), StopAim.class);
    }

    StopAim.Finding findIn(TesterStatus status, Instant heardAt) {
        return aim().find(status, Duration.between(issuedAt, heardAt).toMillis());
    }

    /** Updates this open stop from its tester's newest status. Returns whether it should be sent again. */
    boolean follow(StopAim.Finding finding, Instant heardAt, Instant now) {
        if (isAccepted() || finding == StopAim.Finding.ENDED) {
            stopOpen = false;
        } else if (finding == StopAim.Finding.REPLACED) {
            closeStop(now);
        } else if (finding != StopAim.Finding.RUNNING
                || heardAt.plus(STOP_OFFER_LIFE).isBefore(now)) {
            runSeenAt = null;
        } else if (runSeenAt == null || runSeenAt.plus(Tester.SILENT_AFTER).isBefore(heardAt)) {
            runSeenAt = heardAt;
        } else {
            return !runSeenAt.plus(BETWEEN_SIGHTINGS).isAfter(heardAt);
        }
        return false;
    }

    /** Addresses the stop to the edge agent that has just seen its run, which may be a different one. */
    void offerAgain(StopAim aim, long toEdgeId, Instant heardAt) {
        aimAt(aim);
        edgeId = toEdgeId;
        expiresAt = heardAt.plus(STOP_OFFER_LIFE);
        relayedAt = null;
        runSeenAt = null;
    }

    void closeStop(Instant now) {
        stopOpen = false;
        withdraw(now);
    }

    /** Stops sending the command to edge agents. One of them may have it already. */
    void withdraw(Instant now) {
        expiresAt = expiresAt.isAfter(now) ? now : expiresAt;
    }

    /** Returns null for a command that is not a stop. */
    public @Nullable StopState stopState() {
        if (stopAim == null) {
            return null;
        }
        return isAccepted() ? StopState.CONFIRMED : stopOpen ? StopState.STOPPING : StopState.ENDED;
    }

    private boolean isAccepted() {
        return TesterStatus.Reply.ACCEPTED.equals(reply);
    }

    public boolean isUnanswered(Instant now) {
        return reply == null && stopAim == null && expiresAt.plus(REPLY_GRACE).isBefore(now);
    }

    public String id() {
        return id;
    }

    public String testerId() {
        return testerId;
    }

    public @Nullable String reply() {
        return reply;
    }
}
