package org.cellbench.service.testers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Duration;
import java.time.Instant;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** A command as issued, and what has become of it. */
@Entity
@SuppressWarnings("UnusedVariable") // Some columns are for queries and the record only.
@DynamicUpdate
public class Command {
    /** A reply travels in a status, which may take this long after the command's last moment. */
    private static final Duration REPLY_GRACE = Duration.ofSeconds(3);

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

    @Embedded
    private @Nullable Paperwork paperwork;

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

    void attach(Paperwork newPaperwork) {
        paperwork = newPaperwork;
    }

    public Paperwork paperwork() {
        return requireNonNullElse(paperwork, Paperwork.NONE);
    }

    public String issuedBy() {
        return issuedBy;
    }

    public TesterCommand order() {
        try {
            return Wire.readCommand(payload.getBytes(UTF_8));
        } catch (UnusableMessageException e) {
            throw new IllegalStateException("Command " + id + " is damaged", e);
        }
    }

    Uplink.Relayed forRelay() {
        return new Uplink.Relayed(id, testerId, new String(Wire.write(order()), UTF_8));
    }

    public boolean isUnanswered(Instant now) {
        return reply == null && expiresAt.plus(REPLY_GRACE).isBefore(now);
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
