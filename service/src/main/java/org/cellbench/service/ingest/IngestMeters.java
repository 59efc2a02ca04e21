package org.cellbench.service.ingest;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.runs.Run;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Counts what ingest does. Counting waits for the commit, so a retried batch counts once. */
@Component
class IngestMeters {
    private final Counter stored;
    private final Counter repeated;
    private final Counter setAside;
    private final Counter droppedForRoom;
    private final Counter expired;
    private final Counter samples;
    private final Timer lag;
    private final Clock clock;

    IngestMeters(MeterRegistry meters, Clock clock) {
        this.clock = clock;
        stored = meters.counter("cellbench.messages", "outcome", "stored");
        repeated = meters.counter("cellbench.messages", "outcome", "repeated");
        setAside = meters.counter("cellbench.messages", "outcome", "set_aside");
        droppedForRoom = meters.counter("cellbench.set.aside.dropped", "reason", "no_room");
        expired = meters.counter("cellbench.set.aside.dropped", "reason", "expired");
        samples = meters.counter("cellbench.samples");
        lag = Timer.builder("cellbench.ingest.lag")
                .description("From an edge agent's receipt of a message, by its clock, to the commit here")
                .serviceLevelObjectives(LongStream.of(100, 300, 1_000, 5_000, 60_000, 600_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
    }

    void stored(List<Arrival> arrivals) {
        afterCommit(() -> {
            Instant now = clock.instant();
            stored.increment(arrivals.size());
            for (Arrival arrival : arrivals) {
                if (arrival.message() instanceof UpMessage.Samples group) {
                    samples.increment(group.readings().size());
                }
                if (Run.isBelievable(arrival.receivedAt(), now)) {
                    lag.record(
                            Math.max(
                                    0,
                                    Duration.between(arrival.receivedAt(), now).toMillis()),
                            TimeUnit.MILLISECONDS);
                }
            }
        });
    }

    void repeated(int messages) {
        afterCommit(() -> repeated.increment(messages));
    }

    void setAside() {
        afterCommit(setAside::increment);
    }

    void droppedForRoom() {
        afterCommit(droppedForRoom::increment);
    }

    void expired(int messages) {
        afterCommit(() -> expired.increment(messages));
    }

    private static void afterCommit(Runnable count) {
        if (!TransactionSynchronizationManager.isSynchronizationActive()) {
            count.run();
            return;
        }
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                count.run();
            }
        });
    }
}
