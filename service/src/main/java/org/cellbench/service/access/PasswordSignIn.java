package org.cellbench.service.access;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLimits;
import org.cellbench.service.audit.AuditLog;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.web.authentication.AuthenticationFailureHandler;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.stereotype.Component;

/** Checks the sign-in form, as long as there have not been too many wrong guesses. */
@Component
class PasswordSignIn implements AuthenticationProvider, AuthenticationFailureHandler {
    private final Accounts accounts;
    private final SignInThrottle throttle;
    private final AuditLog audit;
    private final AuditLimits auditLimits;
    private final DaoAuthenticationProvider passwords = new DaoAuthenticationProvider(this::user);

    PasswordSignIn(Accounts accounts, SignInThrottle throttle, AuditLog audit, AuditLimits auditLimits) {
        this.auditLimits = auditLimits;
        this.accounts = accounts;
        this.throttle = throttle;
        this.audit = audit;
        passwords.setPasswordEncoder(Passwords.ENCODER);
    }

    @Override
    public @Nullable Authentication authenticate(Authentication attempt) {
        String address = ((WebAuthenticationDetails) requireNonNull(attempt.getDetails())).getRemoteAddress();
        if (!throttle.begin(attempt.getName(), address)) {
            throw new LockedException("Too many wrong guesses");
        }
        AuditAction outcome = AuditAction.SIGN_IN_FAILED;
        try {
            Authentication signedIn = passwords.authenticate(attempt);
            throttle.succeeded(attempt.getName(), address);
            outcome = AuditAction.SIGNED_IN;
            return signedIn;
        } finally {
            recordAudit(attempt.getName(), outcome, address);
        }
    }

    /** Unknown names are left out of the audit trail, since one may be a password typed in the wrong field. */
    private void recordAudit(String name, AuditAction outcome, String address) {
        accounts.find(name).ifPresent(user -> {
            if (outcome == AuditAction.SIGNED_IN) {
                audit.recordFor(user.name(), outcome, user.auditTarget(), address);
            } else {
                auditLimits.recordFailedSignIn(user.auditTarget(), address);
            }
        });
    }

    @Override
    public boolean supports(Class<?> kind) {
        return passwords.supports(kind);
    }

    @Override
    public void onAuthenticationFailure(
            HttpServletRequest request, HttpServletResponse response, AuthenticationException failure)
            throws IOException {
        if (failure instanceof LockedException) {
            response.setHeader(HttpHeaders.RETRY_AFTER, String.valueOf(SignInThrottle.WINDOW.toSeconds()));
            response.sendError(HttpStatus.TOO_MANY_REQUESTS.value());
        } else {
            response.sendRedirect("/login?error");
        }
    }

    private UserDetails user(String name) {
        return accounts.find(name)
                .flatMap(user -> Optional.ofNullable(user.passwordHash())
                        .map(hash -> User.withUsername(user.name())
                                .password(hash)
                                .authorities(SecurityConfiguration.USER)
                                .build()))
                .orElseThrow(() -> new UsernameNotFoundException("No such user has a password"));
    }
}
