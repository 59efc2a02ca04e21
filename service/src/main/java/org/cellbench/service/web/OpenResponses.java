package org.cellbench.service.web;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * Tracks the responses that stay open, and ends them when their {@link Credential} no longer holds. Live streams and
 * command polls are also ended at shutdown, which would otherwise wait for them.
 */
@Component
public class OpenResponses {
    private final Set<Runnable> endless = ConcurrentHashMap.newKeySet();
    private final Map<Runnable, Credential> credentials = new ConcurrentHashMap<>();
    private volatile boolean closing;

    /** Call this on the request's thread. Run the returned action once the response has ended. */
    public Runnable hold(Runnable end) {
        Runnable release = watch(end);
        endless.add(end);
        if (closing) {
            end.run();
        }
        return () -> {
            endless.remove(end);
            release.run();
        };
    }

    /**
     * Holds what this thread is about to write. It is ended by cutting its connection, so that even a stalled download
     * ends, and none looks complete. Run the returned action when the writing is over.
     */
    public Runnable holdDownload() {
        return watch(Turn.current().orElseThrow()::cut);
    }

    private Runnable watch(Runnable end) {
        credentials.put(end, Credential.current().orElseThrow());
        return () -> credentials.remove(end);
    }

    /** {@code lapsedAmong} is given the credentials of all open responses, and returns those that no longer hold. */
    public void endLapsed(UnaryOperator<Set<Credential>> lapsedAmong) {
        Map<Runnable, Credential> open = Map.copyOf(credentials);
        if (!open.isEmpty()) {
            Set<Credential> lapsed = lapsedAmong.apply(Set.copyOf(open.values()));
            open.forEach((end, credential) -> {
                if (lapsed.contains(credential) && credentials.remove(end) != null) {
                    end.run();
                }
            });
        }
    }

    @EventListener(ContextClosedEvent.class)
    void endAll() {
        closing = true;
        endless.forEach(Runnable::run);
    }
}
