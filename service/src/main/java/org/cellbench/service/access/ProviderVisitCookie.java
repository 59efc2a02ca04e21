package org.cellbench.service.access;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.client.web.AuthorizationRequestRepository;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizationRequestResolver;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationRequest;
import org.springframework.security.oauth2.core.endpoint.OAuth2ParameterNames;
import org.springframework.security.oauth2.core.endpoint.PkceParameterNames;
import org.springframework.security.oauth2.core.oidc.endpoint.OidcParameterNames;
import org.springframework.web.util.WebUtils;

/**
 * Keeps a single sign-on in the browser while its person is at the provider. The cookie holds only the three random
 * values. All else is worked out again, so a changed cookie can only make its own sign-in fail.
 */
record ProviderVisitCookie(OAuth2AuthorizationRequestResolver requests)
        implements AuthorizationRequestRepository<OAuth2AuthorizationRequest> {
    private static final String NAME = "cellbench-provider";
    private static final Duration LIFE = Duration.ofHours(1);

    @Override
    public void saveAuthorizationRequest(
            OAuth2AuthorizationRequest visit, HttpServletRequest request, HttpServletResponse response) {
        Map<String, Object> secrets = visit.getAttributes();
        write(
                visit.getState() + ":" + secrets.get(OidcParameterNames.NONCE) + ":"
                        + Objects.toString(secrets.get(PkceParameterNames.CODE_VERIFIER), ""),
                LIFE,
                request,
                response);
    }

    @Override
    public @Nullable OAuth2AuthorizationRequest loadAuthorizationRequest(HttpServletRequest request) {
        Cookie cookie = WebUtils.getCookie(request, NAME);
        String[] parts = cookie == null ? new String[0] : cookie.getValue().split(":", -1);
        if (parts.length != 3
                || parts[1].isEmpty()
                || !parts[0].equals(request.getParameter(OAuth2ParameterNames.STATE))) {
            return null;
        }
        return OAuth2AuthorizationRequest.from(fresh(request))
                .state(parts[0])
                .attributes(secrets -> {
                    secrets.put(OidcParameterNames.NONCE, parts[1]);
                    secrets.replace(PkceParameterNames.CODE_VERIFIER, parts[2]);
                })
                .build();
    }

    /** A replica that has not yet asked the provider for its addresses does so now, and that may fail. */
    private OAuth2AuthorizationRequest fresh(HttpServletRequest request) {
        try {
            return Objects.requireNonNull(requests.resolve(request, OpenIdProvider.REGISTRATION));
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw new OAuth2AuthenticationException(new OAuth2Error(OAuth2ErrorCodes.TEMPORARILY_UNAVAILABLE), e);
        }
    }

    @Override
    public @Nullable OAuth2AuthorizationRequest removeAuthorizationRequest(
            HttpServletRequest request, HttpServletResponse response) {
        OAuth2AuthorizationRequest visit = loadAuthorizationRequest(request);
        if (visit != null) {
            write("", Duration.ZERO, request, response);
        }
        return visit;
    }

    private static void write(String value, Duration life, HttpServletRequest request, HttpServletResponse response) {
        Cookie cookie = new Cookie(NAME, value);
        cookie.setPath("/login");
        cookie.setHttpOnly(true);
        cookie.setSecure(request.isSecure());
        cookie.setMaxAge((int) life.toSeconds());
        SignInCookies.keepFromOtherSites(cookie);
        response.addCookie(cookie);
    }
}
