package org.cellbench.service.access;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.Secret;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.Role;
import org.cellbench.service.web.Credential;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpHeaders;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;

final class BearerTokenFilter extends OncePerRequestFilter {
    private static final String SCHEME = "Bearer ";

    private final ApiTokens tokens;

    BearerTokenFilter(ApiTokens tokens) {
        this.tokens = tokens;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header != null && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            try {
                String token = header.substring(SCHEME.length()).strip();
                tokens.ownerOf(token).ifPresent(owner -> {
                    new Credential(Credential.Kind.TOKEN, Secret.hash(token), owner).attachTo(request);
                    admit(owner, request);
                });
            } catch (DataAccessException e) {
                if (!DatabaseErrors.isOutage(e)) {
                    throw e;
                }
                // The token may well be right, so the answer is not 401.
                response.sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
                return;
            }
        }
        chain.doFilter(request, response);
    }

    private static void admit(Object owner, HttpServletRequest request) {
        List<String> authorities = new ArrayList<>();
        if (owner instanceof Caller user) {
            user.attachTo(request);
            authorities.add(SecurityConfiguration.USER);
            if (user.seesEverySite()) {
                authorities.add(SecurityConfiguration.EVERY_SITE);
            }
        } else if (owner instanceof FeedIdentity feed) {
            // It sees no site. Its one route finds its vehicle by the principal.
            new Caller(FeedLogin.nameOf(feed.vehicleId()), Role.TECHNICIAN, false, Set.of()).attachTo(request);
            authorities.add(SecurityConfiguration.FEED);
        } else {
            // A tester may test a battery of any site. The uplink limits an edge agent to its own testers.
            Caller.ALL_SITES.attachTo(request);
            authorities.add(SecurityConfiguration.EDGE);
        }
        SecurityContextHolder.getContext()
                .setAuthentication(UsernamePasswordAuthenticationToken.authenticated(
                        owner, null, AuthorityUtils.createAuthorityList(authorities)));
    }
}
