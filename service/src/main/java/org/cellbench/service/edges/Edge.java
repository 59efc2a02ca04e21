package org.cellbench.service.edges;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.time.Duration;
import java.time.Instant;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.sites.Site;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** The service's record of one edge agent. */
@Entity
@DynamicUpdate
public class Edge {
    private static final Duration SILENT_AFTER = Duration.ofSeconds(15);

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    @ManyToOne(optional = false)
    private Site site;

    private String name;
    private @Nullable Instant heardAt;
    private long backlogMessages;
    private long backlogAgeMs;
    private boolean spoolBlocked;
    private boolean revoked;

    protected Edge() {}

    Edge(Site site, String name) {
        this.site = site;
        this.name = name;
    }

    void markRevoked(boolean is) {
        revoked = is;
    }

    public boolean revoked() {
        return revoked;
    }

    /** Tells whether the edge agent's spool accepts no messages, as when its disk is full. */
    public boolean spoolBlocked() {
        return spoolBlocked;
    }

    AuditTarget auditTarget() {
        return site.auditTarget(AuditTarget.Thing.EDGE, name);
    }

    public boolean isOnline(Instant now) {
        return !revoked && heardAt != null && heardAt.plus(SILENT_AFTER).isAfter(now);
    }

    public long id() {
        return id;
    }

    public Site site() {
        return site;
    }

    public String name() {
        return name;
    }

    public @Nullable Instant heardAt() {
        return heardAt;
    }

    public long backlogMessages() {
        return backlogMessages;
    }

    public long backlogAgeMs() {
        return backlogAgeMs;
    }
}
