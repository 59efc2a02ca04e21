package org.cellbench.service.access;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbench.protocol.Secret;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Stores the API tokens of users, edge agents and feeds. Only hashes are kept, so a token is shown just once. */
@Service
public class ApiTokens {
    record Summary(long id, String label, Instant createdAt) {}

    private static final String INSERT =
            "INSERT INTO api_token (hash, label, %s, created_at) VALUES (?, ?, ?, ?) RETURNING id";

    private static final String OWNERS =
            "SELECT t.hash, t.edge_id, t.feed_id, u.* FROM api_token t LEFT JOIN app_user u ON u.name = t.user_name WHERE t.hash ";

    private final JdbcClient jdbc;
    private final AuditLog audit;
    private final Clock clock;
    private final EdgeTokenCache edgeTokens;

    ApiTokens(JdbcClient jdbc, AuditLog audit, Clock clock, EdgeTokenCache edgeTokens) {
        this.edgeTokens = edgeTokens;
        this.clock = clock;
        this.jdbc = jdbc;
        this.audit = audit;
    }

    /** Adds a token that always has the user's current role and sites, and returns its id. */
    @Transactional
    public long grantToUser(String userName, @Nullable String label, String token) {
        String cleanLabel = InputCheck.require(check -> check.line("label", "token.input.name", label, 100));
        audit.record(AuditAction.NEW_SECRET, auditTarget(userName, cleanLabel));
        return jdbc.sql(INSERT.formatted("user_name"))
                .params(Secret.hash(token), cleanLabel, userName, Timestamp.from(clock.instant()))
                .query(Long.class)
                .single();
    }

    /** Any token that the edge agent had before stops working. */
    @Transactional
    public void grantToEdge(long edgeId, String token) {
        revokeOfEdge(edgeId);
        jdbc.sql(INSERT.formatted("edge_id"))
                .params(Secret.hash(token), "edge agent", edgeId, Timestamp.from(clock.instant()))
                .query()
                .listOfRows();
    }

    @Transactional
    public void revokeOfEdge(long edgeId) {
        edgeTokens.forgetAfterCommit();
        jdbc.sql("DELETE FROM api_token WHERE edge_id = ?").param(edgeId).update();
    }

    /** Any token that the feed had before stops working. */
    @Transactional
    public void grantToFeed(long vehicleId, String token) {
        revokeOfFeed(vehicleId);
        jdbc.sql(INSERT.formatted("feed_id"))
                .params(Secret.hash(token), "feed", vehicleId, Timestamp.from(clock.instant()))
                .query()
                .listOfRows();
    }

    public void revokeOfFeed(long vehicleId) {
        jdbc.sql("DELETE FROM api_token WHERE feed_id = ?").param(vehicleId).update();
    }

    public boolean isValid(String token) {
        return ownerOf(token).isPresent();
    }

    List<Summary> of(String userName) {
        return jdbc.sql("SELECT id, label, created_at FROM api_token WHERE user_name = ? ORDER BY id")
                .param(userName)
                .query(Summary.class)
                .list();
    }

    @Transactional
    void revoke(String userName, long id) {
        String label = jdbc.sql("DELETE FROM api_token WHERE id = ? AND user_name = ? RETURNING label")
                .params(id, userName)
                .query(String.class)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("token.error.notFound", id));
        audit.record(AuditAction.REVOKED, auditTarget(userName, label));
    }

    /** Returns a {@link Caller}, an {@link EdgeIdentity} or a {@link FeedIdentity}. */
    Optional<Object> ownerOf(String token) {
        String hash = Secret.hash(token);
        return edgeTokens.ownerOf(hash, () -> lookUp(hash));
    }

    private Optional<Object> lookUp(String hash) {
        return jdbc.sql(OWNERS + "= ?")
                .param(hash)
                .query((row, number) -> readOwner(row))
                .optional();
    }

    /** Returns the owners by their tokens' hashes. A token that has been revoked is left out. */
    Map<String, Object> ownersOf(String[] hashes) {
        Map<String, Object> owners = new HashMap<>();
        jdbc.sql(OWNERS + "= ANY (?::text[])").param(hashes).query(row -> {
            owners.put(row.getString("hash"), readOwner(row));
        });
        return owners;
    }

    private static Object readOwner(ResultSet row) throws SQLException {
        if (row.getObject("edge_id") != null) {
            return new EdgeIdentity(row.getLong("edge_id"));
        }
        return row.getObject("feed_id") != null
                ? new FeedIdentity(row.getLong("feed_id"))
                : Account.read(row, 0).caller();
    }

    private static AuditTarget auditTarget(String userName, String label) {
        return new AuditTarget(AuditTarget.Thing.TOKEN, label + " (" + userName + ")", null);
    }
}
