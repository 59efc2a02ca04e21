package org.cellbench.service.access;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.Role;
import org.cellbench.service.uploads.UploadedFile;
import org.cellbench.service.web.Credential;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;

/** Reads the user's role and sites at each request, so that a change to them takes effect at once. */
final class SessionCallerFilter extends OncePerRequestFilter {
    private final Accounts accounts;

    SessionCallerFilter(Accounts accounts) {
        this.accounts = accounts;
    }

    /** Static files are the same for everyone, and a page asks for many. */
    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return request.getMethod().equals("GET") && SecurityConfiguration.ASSETS.matches(request);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Optional.ofNullable(SecurityContextHolder.getContext().getAuthentication())
                .flatMap(signedIn -> accounts.find(signedIn.getName()))
                .ifPresentOrElse(
                        user -> admit(user.caller(), request),
                        () -> SecurityContextHolder.setContext(SecurityContextHolder.createEmptyContext()));
        // Looking for a form's CSRF token would first write all of its files to disk.
        if (UploadedFile.isMultipart(request) && !Caller.current().is(Role.TECHNICIAN)) {
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
            return;
        }
        chain.doFilter(request, response);
    }

    private static void admit(Caller user, HttpServletRequest request) {
        user.attachTo(request);
        new Credential(Credential.Kind.SESSION, request.getSession().getId(), user).attachTo(request);
    }
}
