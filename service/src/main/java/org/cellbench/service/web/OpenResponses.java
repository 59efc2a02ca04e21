package org.cellbench.service.web;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Tracks live streams and command polls, and ends them at shutdown, which would otherwise wait for them. */
@Component
public class OpenResponses {
    private final Set<Runnable> closers = ConcurrentHashMap.newKeySet();
    private volatile boolean closing;

    /** Run the returned action once the response has ended. */
    public Runnable hold(Runnable end) {
        closers.add(end);
        if (closing) {
            end.run();
        }
        return () -> closers.remove(end);
    }

    @EventListener(ContextClosedEvent.class)
    void endAll() {
        closing = true;
        closers.forEach(Runnable::run);
    }
}
