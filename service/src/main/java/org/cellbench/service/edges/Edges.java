package org.cellbench.service.edges;

import java.util.List;
import org.cellbench.service.access.ApiTokens;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Registers edge agents. An edge agent may send only for the testers of its site. */
@Service
@Transactional
public class Edges {
    private final EdgeRepository repository;
    private final Sites sites;
    private final ApiTokens tokens;
    private final AuditLog audit;

    Edges(EdgeRepository repository, Sites sites, ApiTokens tokens, AuditLog audit) {
        this.audit = audit;
        this.repository = repository;
        this.sites = sites;
        this.tokens = tokens;
    }

    public Edge add(@Nullable String site, @Nullable String name, String token) {
        String cleanName = InputCheck.require(check -> check.line("name", "edge.input.name", name, 100));
        Edge edge = repository.save(new Edge(sites.named(site), cleanName));
        tokens.grantToEdge(edge.id(), token);
        audit.record(AuditAction.ADDED, edge.auditTarget());
        return edge;
    }

    public Edge replaceToken(long id, String token) {
        Edge edge = require(id);
        tokens.grantToEdge(id, token);
        edge.markRevoked(false);
        audit.record(AuditAction.NEW_SECRET, edge.auditTarget());
        return edge;
    }

    /** A revoked edge agent keeps its spool, and delivers it if it is given a new token. */
    public void revoke(long id) {
        Edge edge = require(id);
        tokens.revokeOfEdge(id);
        edge.markRevoked(true);
        audit.record(AuditAction.REVOKED, edge.auditTarget());
    }

    public Edge require(long id) {
        return repository
                .findById(id)
                .filter(edge -> edge.site().isVisible())
                .orElseThrow(() -> RefusedException.notFound("edge.error.notFound", id));
    }

    public List<Edge> all() {
        return repository.findAllByOrderById().stream()
                .filter(edge -> edge.site().isVisible())
                .toList();
    }
}
