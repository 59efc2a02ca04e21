package org.cellbench.service.roles;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.ServletRequest;
import java.security.Principal;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * The user, or the service itself, for whom the current work is done. Queries find only the caller's sites.
 *
 * @param role the user's role; null for any other caller
 * @param siteIds the sites that the caller sees, unless it sees every site
 */
public record Caller(String name, @Nullable Role role, boolean seesEverySite, Set<Long> siteIds) implements Principal {
    /** This is the service acting by itself. Code has to ask for it by name, here or with {@link AllSites}. */
    public static final Caller ALL_SITES = new Caller("", null, true, Set.of());

    private static final Caller NOBODY = new Caller("", null, false, Set.of());

    /** Templates find the caller under this name. */
    private static final String ATTRIBUTE = "caller";

    private static final ThreadLocal<@Nullable Caller> SCOPED = new ThreadLocal<>();

    /** Closing it restores the thread's previous caller. */
    public interface Scope extends AutoCloseable {
        @Override
        void close();
    }

    /** With no signed-in user and no {@link #enter scope}, this is a caller who sees no site. */
    public static Caller current() {
        Caller scoped = SCOPED.get();
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        if (scoped != null || request == null) {
            return requireNonNullElse(scoped, NOBODY);
        }
        return request.getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST) instanceof Caller known
                ? known
                : NOBODY;
    }

    public void attachTo(ServletRequest request) {
        request.setAttribute(ATTRIBUTE, this);
    }

    /** Makes this the thread's caller, whoever made the request. */
    public Scope enter() {
        Caller before = SCOPED.get();
        SCOPED.set(this);
        return () -> SCOPED.set(before);
    }

    public boolean is(Role least) {
        return role != null && role.compareTo(least) >= 0;
    }

    public boolean sees(long siteId) {
        return seesEverySite() || siteIds.contains(siteId);
    }

    /** Tells whether this caller sees all of the other's sites. One with no listed site needs all sites. */
    public boolean covers(Caller other) {
        return seesEverySite() || (!other.siteIds.isEmpty() && siteIds.containsAll(other.siteIds));
    }

    /** Returns the SQL condition that a column of site ids is among the caller's sites. */
    public String sqlOnSites(String column) {
        if (seesEverySite || siteIds.isEmpty()) {
            return String.valueOf(seesEverySite);
        }
        return siteIds.stream().map(String::valueOf).collect(Collectors.joining(", ", column + " IN (", ")"));
    }

    public void require(RequiresRole required) {
        if (!is(required.value())) {
            throw RefusedException.forbidden("access.error.needsRole", Messages.of("role." + required.value()));
        } else if (required.everySite() && !seesEverySite()) {
            throw RefusedException.forbidden("access.error.needsAllSites");
        }
    }

    @Override
    public String getName() {
        return name;
    }
}
