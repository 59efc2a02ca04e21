package org.cellbench.service.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.regex.Pattern;
import org.cellbench.service.database.LockTimeouts;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.PreferenceCookieResolver;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;
import org.springframework.web.filter.OncePerRequestFilter;

/** Says plainly that the database is away. The usual error page cannot, since it needs the session, and that is in the database. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 20)
public class DatabaseOutageFilter extends OncePerRequestFilter {
    /** SQLSTATEs of a connection that broke, and of a server that is stopping or starting. */
    private static final Pattern AWAY = Pattern.compile("08...|57P0.");

    /** The pool's words. That failure has no SQLSTATE, and takes the place of the one that broke the connection. */
    private static final String ROLLBACK_ON_BROKEN_CONNECTION = "Connection is closed";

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
            if (response.isCommitted() || !explains(e)) {
                throw e;
            }
            response.reset();
            response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
            response.setContentType("text/plain;charset=UTF-8");
            response.getWriter()
                    .write(preferences
                            .resolveLocaleContext(request)
                            .applyTo(() -> Messages.of("common.databaseIsNotAnswering")));
        }
    }

    /** Whether the request may well succeed later: the database is unreachable, stopping, full or held up. */
    public static boolean explains(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLTransientConnectionException
                    || cause instanceof DataAccessResourceFailureException
                    || cause instanceof TransientDataAccessException
                    || cause instanceof TransactionException
                    || (cause instanceof SQLException && ROLLBACK_ON_BROKEN_CONNECTION.equals(cause.getMessage()))
                    || (cause instanceof SQLException sql
                            && AWAY.matcher(String.valueOf(sql.getSQLState())).matches())) {
                return true;
            }
        }
        return LockTimeouts.gaveUp(failure);
    }
}
