package org.cellbench.service.testers;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.EntityManager;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Topic;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Adds and finds testers. */
@Service
@Transactional
public class Testers {
    private final TesterRepository repository;
    private final JdbcClient jdbc;
    private final Sites sites;
    private final EntityManager entities;
    private final ApplicationEventPublisher events;
    private final ReplicaSignals signals;
    private final AuditLog audit;
    private final Clock clock;

    Testers(
            TesterRepository repository,
            JdbcClient jdbc,
            Sites sites,
            EntityManager entities,
            ApplicationEventPublisher events,
            ReplicaSignals signals,
            AuditLog audit,
            Clock clock) {
        this.signals = signals;
        this.audit = audit;
        this.clock = clock;
        this.repository = repository;
        this.jdbc = jdbc;
        this.sites = sites;
        this.entities = entities;
        this.events = events;
    }

    /** The name defaults to the id. */
    public Tester add(
            @Nullable String id, @Nullable String site, @Nullable String name, String password, boolean simulated) {
        InputCheck check = new InputCheck();
        String cleanId = check.line("id", "tester.input.id", id, Limits.NAME_CHARS);
        if (!Topic.isTesterId(cleanId)) {
            check.problem("id", "tester.error.idFormat");
        }
        String cleanName = check.optionalText("name", "tester.input.name", name, 100);
        check.refuseIfAny();
        if (repository.existsById(cleanId)) {
            throw RefusedException.conflict("tester.error.duplicate", cleanId);
        }
        Tester tester =
                new Tester(cleanId, sites.named(site), requireNonNullElse(cleanName, cleanId), password, simulated);
        // The repository's save() would overwrite a tester that someone added at the same moment.
        entities.persist(tester);
        loginChanged(AuditAction.ADDED, tester);
        events.publishEvent(new TesterAdded(cleanId));
        return tester;
    }

    public Tester changePassword(String id, String password) {
        Tester tester = require(id);
        tester.changePassword(password);
        loginChanged(AuditAction.NEW_SECRET, tester);
        return tester;
    }

    /** The tester's runs stay. Its edge agent disconnects it as soon as it learns of this. */
    public void revoke(String id) {
        Tester tester = require(id);
        tester.revoke(clock.instant());
        loginChanged(AuditAction.REVOKED, tester);
    }

    private void loginChanged(AuditAction action, Tester tester) {
        audit.record(action, tester.auditTarget());
        signals.send(loginsSignal(tester.site()));
    }

    public static String loginsSignal(Site site) {
        return "logins:" + site.id();
    }

    public Optional<Tester> find(String id) {
        return repository.findById(id).filter(tester -> tester.site().isVisible());
    }

    public Tester require(String id) {
        return find(id).orElseThrow(() -> RefusedException.notFound("tester.error.notFound", id));
    }

    public List<Tester> all() {
        return repository.findAllByOrderByName().stream()
                .filter(tester -> tester.site().isVisible())
                .toList();
    }

    public List<Tester> at(Site site) {
        return repository.findBySiteOrderByName(site);
    }

    /** {@code until} is the time of the tester's revocation, or else {@link Instant#MAX}. */
    public record Membership(long siteId, Instant until) {}

    /** Returns which site each of these testers belongs to, by its id. */
    public Map<String, Membership> memberships(Set<String> ids) {
        Map<String, Membership> byId = new HashMap<>();
        jdbc.sql("SELECT id, site_id, revoked_at FROM tester WHERE id = ANY (?::text[])")
                .param(ids.stream().filter(Topic::isTesterId).toArray(String[]::new))
                .query(row -> {
                    Timestamp revokedAt = row.getTimestamp(3);
                    byId.put(
                            row.getString(1),
                            new Membership(row.getLong(2), revokedAt == null ? Instant.MAX : revokedAt.toInstant()));
                });
        return byId;
    }

    public Map<String, String> passwordHashes(Site site) {
        Map<String, String> hashes = new HashMap<>();
        jdbc.sql("SELECT id, password_hash FROM tester WHERE site_id = ? AND revoked_at IS NULL")
                .param(site.id())
                .query(row -> {
                    hashes.put(row.getString(1), row.getString(2));
                });
        return hashes;
    }
}
