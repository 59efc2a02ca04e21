package org.cellbench.service.testers;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellbench.service.support.Signals;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Nudges a page whenever its tester has news; the page then fetches what it shows. At most one nudge waits for each
 * browser, so a stalled one costs no memory.
 */
@Controller
class LiveStreams implements DisposableBean {
    /** The browser reconnects by itself, and is then checked again for a valid sign-in. */
    private static final Duration STREAM_LIFE = Duration.ofMinutes(2);

    private static final int SENDER_THREADS = 2;

    private final Testers testers;
    private final Signals signals;
    private final ExecutorService senders = Executors.newFixedThreadPool(SENDER_THREADS);

    LiveStreams(Testers testers, Signals signals) {
        this.testers = testers;
        this.signals = signals;
    }

    @GetMapping("/live/testers/{id}")
    SseEmitter stream(@PathVariable String id) {
        SseEmitter stream = new SseEmitter(STREAM_LIFE.toMillis());
        AtomicBoolean waiting = new AtomicBoolean();
        Runnable nudge = () -> {
            if (waiting.compareAndSet(false, true)) {
                senders.execute(() -> send(stream, waiting));
            }
        };
        stream.onCompletion(signals.listen(testers.require(id).signal(), nudge));
        stream.onTimeout(stream::complete);
        nudge.run();
        return stream;
    }

    private static void send(SseEmitter stream, AtomicBoolean waiting) {
        waiting.set(false);
        try {
            stream.send("changed");
        } catch (IOException | IllegalStateException gone) {
            // The container completes the stream; until it has, send no more.
            waiting.set(true);
        }
    }

    @Override
    public void destroy() {
        senders.shutdownNow();
    }
}
