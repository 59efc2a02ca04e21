package org.cellbench.service.access;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.Secret;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** API tokens. Only hashes are kept, so a token can be shown just once. */
@Service
@Transactional
public class Tokens {
    record Summary(long id, String label, Instant createdAt) {}

    private final TokenRepository repository;
    private final Clock clock;

    Tokens(TokenRepository repository, Clock clock) {
        this.repository = repository;
        this.clock = clock;
    }

    public void grantToUser(String userName, @Nullable String label, String token) {
        InputCheck check = new InputCheck();
        String cleanLabel = check.line("label", Words.of("account.nameForToken"), label, 100);
        check.refuseIfAny();
        repository.save(new ApiToken(token, cleanLabel, userName, null, clock.instant()));
    }

    /** Any token that the edge agent had before stops working. */
    public void grantToEdge(long edgeId, String token) {
        repository.deleteByEdgeId(edgeId);
        repository.save(new ApiToken(token, "edge agent", null, edgeId, clock.instant()));
    }

    public boolean isValid(String token) {
        return authenticate(token).isPresent();
    }

    List<Summary> of(String userName) {
        return repository.findByUserNameOrderById(userName).stream()
                .map(ApiToken::summary)
                .toList();
    }

    void revoke(String userName, long id) {
        repository.deleteByIdAndUserName(id, userName);
    }

    Optional<Authentication> authenticate(String token) {
        return repository.findByHash(Secret.hash(token)).map(found -> {
            Long edgeId = found.edgeId();
            Object principal = edgeId != null ? new EdgeIdentity(edgeId) : requireNonNull(found.userName());
            String role = edgeId != null ? SecurityConfiguration.EDGE : SecurityConfiguration.USER;
            return UsernamePasswordAuthenticationToken.authenticated(
                    principal, null, AuthorityUtils.createAuthorityList("ROLE_" + role));
        });
    }
}
