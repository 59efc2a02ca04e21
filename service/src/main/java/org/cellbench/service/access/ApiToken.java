package org.cellbench.service.access;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.time.Instant;
import org.cellbench.protocol.Secret;
import org.jspecify.annotations.Nullable;

/** A token's hash and its owner: a user or an edge agent, never both. */
@Entity
@SuppressWarnings("UnusedVariable") // Queries read the hash.
class ApiToken {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    private String hash;
    private String label;
    private @Nullable String userName;
    private @Nullable Long edgeId;
    private Instant createdAt;

    protected ApiToken() {}

    ApiToken(String token, String label, @Nullable String userName, @Nullable Long edgeId, Instant createdAt) {
        this.hash = Secret.hash(token);
        this.label = label;
        this.userName = userName;
        this.edgeId = edgeId;
        this.createdAt = createdAt;
    }

    Tokens.Summary summary() {
        return new Tokens.Summary(id, label, createdAt);
    }

    @Nullable
    String userName() {
        return userName;
    }

    @Nullable
    Long edgeId() {
        return edgeId;
    }
}
