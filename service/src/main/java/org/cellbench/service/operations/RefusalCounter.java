package org.cellbench.service.operations;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Counts the requests that were turned away, wherever that happened. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 5)
class RefusalCounter extends OncePerRequestFilter {
    private static final Map<Integer, String> REASONS =
            Map.of(401, "bad_token", 403, "forbidden", 413, "too_large", 429, "too_many", 503, "unavailable");

    private final Map<Integer, Counter> byStatus = new HashMap<>();

    RefusalCounter(MeterRegistry meters) {
        REASONS.forEach(
                (status, reason) -> byStatus.put(status, meters.counter("cellbench.refusals", "reason", reason)));
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        chain.doFilter(request, response);
        Optional.ofNullable(byStatus.get(response.getStatus())).ifPresent(Counter::increment);
    }
}
