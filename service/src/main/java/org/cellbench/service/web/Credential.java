package org.cellbench.service.web;

import jakarta.servlet.ServletRequest;
import java.util.Optional;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * What a request signed in with.
 *
 * @param key the session's id, or the token's hash
 * @param owner whom it stood for when the request came, with the rights of that moment
 */
public record Credential(Kind kind, String key, Object owner) {
    public enum Kind {
        SESSION,
        TOKEN
    }

    private static final String ATTRIBUTE = Credential.class.getName();

    /** From now on, the limits on strangers do not apply to the request or to its connection. */
    public void attachTo(ServletRequest request) {
        request.setAttribute(ATTRIBUTE, this);
        Turn.current().ifPresent(Turn::signedIn);
    }

    static Optional<Credential> current() {
        return Optional.ofNullable(RequestContextHolder.getRequestAttributes())
                .map(request -> (Credential) request.getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST));
    }

    /** A session's id is a secret. */
    @Override
    public String toString() {
        return kind + " of " + owner;
    }
}
