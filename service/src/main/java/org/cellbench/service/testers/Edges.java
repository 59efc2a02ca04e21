package org.cellbench.service.testers;

import java.util.List;
import org.cellbench.service.access.Tokens;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Enrols edge agents. An edge agent speaks for the testers of its site, and no others. */
@Service
@Transactional
public class Edges {
    private final EdgeRepository repository;
    private final Sites sites;
    private final Tokens tokens;

    Edges(EdgeRepository repository, Sites sites, Tokens tokens) {
        this.repository = repository;
        this.sites = sites;
        this.tokens = tokens;
    }

    public Edge add(@Nullable String site, @Nullable String name, String token) {
        InputCheck check = new InputCheck();
        String cleanName = check.line("name", Words.of("bench.edgeAgentName"), name, 100);
        check.refuseIfAny();
        Edge edge = repository.save(new Edge(sites.named(site), cleanName));
        tokens.grantToEdge(edge.id(), token);
        return edge;
    }

    public Edge replaceToken(long id, String token) {
        Edge edge = require(id);
        tokens.grantToEdge(id, token);
        return edge;
    }

    public Edge require(long id) {
        return repository
                .findById(id)
                .orElseThrow(() -> RefusedException.notFound(Words.of("bench.thereIsNoEdge", id)));
    }

    public List<Edge> all() {
        return repository.findAllByOrderById();
    }
}
