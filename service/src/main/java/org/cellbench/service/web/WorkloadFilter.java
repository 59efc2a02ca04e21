package org.cellbench.service.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.cellbench.service.database.Workload;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.PreferenceCookieResolver;
import org.springframework.boot.tomcat.autoconfigure.TomcatServerProperties;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import tools.jackson.databind.json.JsonMapper;

/**
 * Puts each request in its {@link Workload} before its session or token is looked up. Ordinary requests get half of the
 * server's threads and the uplink two fifths, so some are always left for a Stop. A request over the limit is refused
 * at once, since waiting would take a thread.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 30)
public class WorkloadFilter extends OncePerRequestFilter {
    /** A refused request has this attribute. */
    static final String REFUSED = "cellbench.turnedAway";

    private final Map<Workload, Semaphore> freeThreads;
    private final PreferenceCookieResolver preferences;

    WorkloadFilter(TomcatServerProperties tomcat, PreferenceCookieResolver preferences) {
        int threads = tomcat.getThreads().getMax();
        this.freeThreads =
                Map.of(Workload.ORDINARY, new Semaphore(threads / 2), Workload.UPLINK, new Semaphore(threads * 2 / 5));
        this.preferences = preferences;
    }

    /** Runs a request that came by Stop's route, but is no Stop, as an ordinary one. */
    public <T> T asOrdinary(Supplier<T> work) {
        try (Workload.Scope unused =
                admit(Workload.ORDINARY).orElseThrow(() -> RefusedException.tooMany("error.overloaded"))) {
            return work.get();
        }
    }

    /** An error page reads the session too. */
    @Override
    protected boolean shouldNotFilterErrorDispatch() {
        return false;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String path = requireNonNullElse(
                        request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI), request.getRequestURI())
                .toString();
        Optional<Workload.Scope> scope = admit(Workload.ofRoute(path));
        if (scope.isEmpty()) {
            refuse(path, request, response);
            return;
        }
        try (Workload.Scope unused = scope.get()) {
            chain.doFilter(request, response);
        }
    }

    private Optional<Workload.Scope> admit(Workload workload) {
        Semaphore free = freeThreads.get(workload);
        if (free == null) {
            return Optional.of(workload.enter());
        } else if (!free.tryAcquire()) {
            return Optional.empty();
        }
        Workload.Scope scope = workload.enter();
        return Optional.of(() -> {
            scope.close();
            free.release();
        });
    }

    private void refuse(String path, HttpServletRequest request, HttpServletResponse response) throws IOException {
        HttpStatus status = HttpStatus.SERVICE_UNAVAILABLE;
        String why = preferences.resolveLocaleContext(request).applyTo(() -> Messages.of("error.overloaded"));
        request.setAttribute(REFUSED, true);
        response.setStatus(status.value());
        response.setHeader(HttpHeaders.RETRY_AFTER, "5");
        if (path.startsWith("/api/")) {
            response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
            JsonMapper.shared()
                    .writeValue(
                            response.getOutputStream(),
                            Map.of("status", status.value(), "title", status.getReasonPhrase(), "detail", why));
        } else {
            response.setContentType("text/plain;charset=UTF-8");
            response.getWriter().write(why);
        }
    }
}
