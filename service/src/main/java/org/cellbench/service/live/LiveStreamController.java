package org.cellbench.service.live;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.results.RunGraded;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.Testers;
import org.cellbench.service.web.OpenResponses;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.event.EventListener;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Sends a server-sent event whenever a page's tester has news, and the page then fetches its content. At most one event
 * waits for each browser, so a stalled one costs no memory. A page with no stream fetches every 2 s.
 */
@Controller
@RequiresRole(Role.VIEWER)
class LiveStreamController implements DisposableBean {
    /** The browser reconnects by itself, and is then checked again for a valid sign-in. */
    private static final Duration STREAM_LIFE = Duration.ofMinutes(2);

    private static final int SENDER_THREADS = 2;
    private static final int MAX_OF_ONE_USER = 50;
    private static final int MAX_OPEN = 2_000;

    private final Testers testers;
    private final ReplicaSignals signals;
    private final OpenResponses openResponses;
    private final ExecutorService senders = Executors.newFixedThreadPool(SENDER_THREADS);
    private final Map<SseEmitter, String> userOf = new ConcurrentHashMap<>();

    LiveStreamController(Testers testers, ReplicaSignals signals, OpenResponses openResponses, MeterRegistry meters) {
        this.testers = testers;
        this.signals = signals;
        this.openResponses = openResponses;
        meters.gauge("cellbench.live.streams", userOf, Map::size);
    }

    @GetMapping("/live/testers/{id}")
    ResponseEntity<SseEmitter> stream(@PathVariable String id) {
        String signal = testers.require(id).signal();
        SseEmitter stream = new SseEmitter(STREAM_LIFE.toMillis());
        admit(stream, Caller.current().name());
        AtomicBoolean waiting = new AtomicBoolean();
        Runnable notifyPage = () -> {
            if (waiting.compareAndSet(false, true)) {
                senders.execute(() -> send(stream, waiting));
            }
        };
        stream.onCompletion(signals.listen(signal, notifyPage));
        stream.onCompletion(openResponses.hold(stream::complete));
        stream.onCompletion(() -> userOf.remove(stream));
        stream.onTimeout(stream::complete);
        notifyPage.run();
        // Without this header, nginx would buffer the events.
        return ResponseEntity.ok().header("X-Accel-Buffering", "no").body(stream);
    }

    private synchronized void admit(SseEmitter stream, String user) {
        if (userOf.size() >= MAX_OPEN || Collections.frequency(userOf.values(), user) >= MAX_OF_ONE_USER) {
            throw RefusedException.tooMany("live.error.tooManyPages", MAX_OF_ONE_USER, MAX_OPEN);
        }
        userOf.put(stream, user);
    }

    private static void send(SseEmitter stream, AtomicBoolean waiting) {
        waiting.set(false);
        try {
            stream.send("changed");
        } catch (IOException | IllegalStateException gone) {
            // Nothing more is sent until the container has completed the stream.
            waiting.set(true);
        }
    }

    @Override
    public void destroy() {
        senders.shutdownNow();
    }

    /** The signal goes out when the grading commits. A page that misses it fetches again within 2 s. */
    @EventListener
    void on(RunGraded event) {
        Optional.ofNullable(event.testerId()).map(Tester::signalOf).ifPresent(signals::send);
    }
}
