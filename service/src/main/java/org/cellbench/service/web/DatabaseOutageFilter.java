package org.cellbench.service.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.PreferenceCookieResolver;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Answers 503 in a database outage. The usual error page cannot, since it reads the session from the database. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 20)
class DatabaseOutageFilter extends OncePerRequestFilter {

    private final PreferenceCookieResolver preferences;

    DatabaseOutageFilter(PreferenceCookieResolver preferences) {
        this.preferences = preferences;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try {
            chain.doFilter(request, response);
        } catch (ServletException | RuntimeException e) {
            if (response.isCommitted() || !DatabaseErrors.isOutage(e)) {
                throw e;
            }
            response.reset();
            response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
            response.setContentType("text/plain;charset=UTF-8");
            response.getWriter()
                    .write(preferences.resolveLocaleContext(request).applyTo(() -> Messages.of("error.databaseAway")));
        }
    }
}
