package org.cellbench.service.testers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Wire;
import org.cellbench.service.audit.Audited;
import org.cellbench.service.sites.Site;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** A tester, and the last that was heard of it. Updates touch only what changed, so a status cannot undo a new password. */
@Entity
@DynamicUpdate
public class Tester {
    private static final Duration SILENT_AFTER = Duration.ofSeconds(8);

    @Id
    private String id;

    @ManyToOne(optional = false)
    private Site site;

    private String name;
    private String passwordHash;
    private boolean simulated;
    private @Nullable Instant revokedAt;
    private @Nullable Long edgeId;

    @ColumnTransformer(write = "?::jsonb")
    private @Nullable String status;

    private @Nullable Instant statusAt;
    private @Nullable String boot;
    private @Nullable Instant poweredAt;

    protected Tester() {}

    Tester(String id, Site site, String name, String password, boolean simulated) {
        this.id = id;
        this.site = site;
        this.name = name;
        this.passwordHash = Secret.hash(password);
        this.simulated = simulated;
    }

    /** Returns the event if this is the first status of a new boot. */
    Optional<TesterBooted> reported(TesterStatus newStatus, Instant at, long throughEdgeId) {
        status = new String(Wire.write(newStatus), UTF_8);
        statusAt = at;
        if (newStatus.online()) {
            edgeId = throughEdgeId;
        }
        String newBoot = newStatus.boot();
        Long uptimeMs = newStatus.uptimeMs();
        if (newBoot == null || uptimeMs == null) {
            return Optional.empty();
        }
        boolean rebooted = !newBoot.equals(boot);
        boot = newBoot;
        poweredAt = at.minusMillis(uptimeMs);
        return rebooted ? Optional.of(new TesterBooted(id, newBoot, poweredAt)) : Optional.empty();
    }

    public boolean hasPassword(String password) {
        return revokedAt == null && Secret.matches(password, passwordHash);
    }

    /** That also lets a revoked tester in again. */
    void changePassword(String password) {
        passwordHash = Secret.hash(password);
        revokedAt = null;
    }

    void revoke(Instant now) {
        revokedAt = requireNonNullElse(revokedAt, now);
        status = null;
    }

    public boolean revoked() {
        return revokedAt != null;
    }

    public boolean wasRevokedAt(Instant time) {
        return revokedAt != null && !time.isBefore(revokedAt);
    }

    Audited audited() {
        return site.audited(Audited.Thing.TESTER, id);
    }

    /** Offline once the status is stale: a page must not show an old reading as a present one. */
    public TesterStatus statusAt(Instant now) {
        if (status == null || statusAt == null || statusAt.plus(SILENT_AFTER).isBefore(now)) {
            return TesterStatus.OFFLINE;
        }
        try {
            return Wire.readStatus(status.getBytes(UTF_8));
        } catch (UnusableMessageException e) {
            return TesterStatus.OFFLINE;
        }
    }

    /** When that boot began, by the service's clock; never earlier than the truth, as a status takes time to arrive. */
    public Optional<Instant> poweredAt(String ofBoot) {
        return ofBoot.equals(boot) ? Optional.ofNullable(poweredAt) : Optional.empty();
    }

    /** The signal that anything about this tester or its runs has changed. */
    public String signal() {
        return "tester:" + id;
    }

    public String id() {
        return id;
    }

    public Site site() {
        return site;
    }

    public String name() {
        return name;
    }

    public boolean simulated() {
        return simulated;
    }

    public @Nullable Instant heardAt() {
        return statusAt;
    }

    @Nullable
    Long edgeId() {
        return edgeId;
    }

    String passwordHash() {
        return passwordHash;
    }
}
