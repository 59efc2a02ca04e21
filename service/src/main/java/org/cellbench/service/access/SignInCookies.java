package org.cellbench.service.access;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Objects;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRepository;
import org.springframework.security.web.csrf.HttpSessionCsrfTokenRepository;
import org.springframework.security.web.savedrequest.CookieRequestCache;
import org.springframework.security.web.savedrequest.RequestCache;

/**
 * Keeps in the browser what signing in needs: the form's CSRF token, and the page to go on to. The service then stores
 * nothing for a stranger, so a flood can neither fill the database nor push a real visitor out.
 */
final class SignInCookies implements CsrfTokenRepository {
    /** A longer address would not fit in a cookie. */
    private static final int LONGEST_ADDRESS_CHARS = 2_000;

    private final CookieCsrfTokenRepository ofStrangers = new CookieCsrfTokenRepository();
    private final CsrfTokenRepository ofUsers = new HttpSessionCsrfTokenRepository();

    SignInCookies() {
        ofStrangers.setCookieName("cellbench-sign-in");
        ofStrangers.setHeaderName(FormToken.HEADER);
        ofStrangers.setCookieCustomizer(cookie -> cookie.sameSite("Lax"));
    }

    static RequestCache wantedPage() {
        CookieRequestCache cache = new CookieRequestCache() {
            /** Spring would replay the wanted request in place of the real one, without its headers, such as its language. */
            @Override
            public @Nullable HttpServletRequest getMatchingRequest(
                    HttpServletRequest request, HttpServletResponse response) {
                return null;
            }
        };
        cache.setRequestMatcher(SignInCookies::isPage);
        cache.setCookieCustomizer(SignInCookies::keepFromOtherSites);
        return cache;
    }

    static void keepFromOtherSites(Cookie cookie) {
        cookie.setAttribute("SameSite", "Lax");
    }

    /** What a page or a browser fetches by itself is no place to land after signing in. */
    private static boolean isPage(HttpServletRequest request) {
        String accepted = Objects.toString(request.getHeader(HttpHeaders.ACCEPT), "");
        String address = request.getRequestURI() + Objects.toString(request.getQueryString(), "");
        return request.getMethod().equals("GET")
                && request.getHeader("HX-Request") == null
                && (accepted.isEmpty() || accepted.contains(MediaType.TEXT_HTML_VALUE))
                && address.length() <= LONGEST_ADDRESS_CHARS;
    }

    private CsrfTokenRepository ofCaller() {
        return Caller.current().is(Role.VIEWER) ? ofUsers : ofStrangers;
    }

    @Override
    public CsrfToken generateToken(HttpServletRequest request) {
        return ofCaller().generateToken(request);
    }

    @Override
    public void saveToken(@Nullable CsrfToken token, HttpServletRequest request, HttpServletResponse response) {
        ofCaller().saveToken(token, request, response);
    }

    @Override
    public @Nullable CsrfToken loadToken(HttpServletRequest request) {
        return ofCaller().loadToken(request);
    }
}
