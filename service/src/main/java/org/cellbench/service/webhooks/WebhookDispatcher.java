package org.cellbench.service.webhooks;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbench.service.eventlog.EventLog;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.roles.AllSites;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Starts a thread for each webhook that has events to send, so that a slow receiver delays no other. */
@Component
class WebhookDispatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebhookDispatcher.class);

    /** An event whose answer comes within this time is not sent again after a restart. */
    private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(3);

    private final ExecutorService threads = Executors.newCachedThreadPool(new CustomizableThreadFactory("webhook-"));
    private final Set<Long> busy = ConcurrentHashMap.newKeySet();
    private final AtomicLong failing = new AtomicLong();
    private final Webhooks webhooks;
    private final WebhookLeases leases;
    private final WebhookSender sender;
    private final EventLog log;

    WebhookDispatcher(
            Webhooks webhooks, WebhookLeases leases, WebhookSender sender, EventLog log, MeterRegistry meters) {
        this.webhooks = webhooks;
        this.leases = leases;
        this.sender = sender;
        this.log = log;
        Gauge.builder("cellbench.webhooks.failing", failing, AtomicLong::doubleValue)
                .register(meters);
    }

    @Scheduled(initialDelayString = "1s", fixedDelayString = "1s")
    @AllSites
    void dispatch() {
        for (WebhookLeases.Place place : leases.free()) {
            boolean hasWork = !log.after(place.lastEventId(), place.siteId(), 1).isEmpty()
                    || log.hasLostAfter(place.lastEventId(), place.siteId());
            if (hasWork && busy.add(place.id())) {
                threads.execute(() -> send(place.id()));
            }
        }
    }

    private void send(long id) {
        try {
            sender.sendWaiting(id, () -> !threads.isShutdown());
        } catch (RuntimeException e) {
            LOG.warn("Could not send the events of webhook {}, and will try again: {}", id, e.toString());
        } finally {
            busy.remove(id);
        }
    }

    @Sweep
    @AllSites
    void countFailing() {
        failing.set(webhooks.all().stream().filter(Webhook::needsAttention).count());
    }

    @Override
    public void close() {
        threads.shutdown();
        try {
            if (!threads.awaitTermination(SHUTDOWN_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                // This breaks off the requests, and their senders then give their leases back.
                sender.close();
                threads.awaitTermination(SHUTDOWN_WAIT.toMillis(), TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
