package org.cellbench.service.replicas;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.cellbench.service.database.Workload;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Sends signals to every replica, by LISTEN and NOTIFY. A signal carries no data and may be missed, so every listener
 * also polls.
 */
@Component
public class ReplicaSignals implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicaSignals.class);
    private static final int WAIT_MS = 500;
    /** The connection is probed, since a listener would not notice that it had died silently. */
    private static final int WAITS_PER_PROBE = 10;

    private static final int PROBE_TIMEOUT_S = 5;
    /** A NOTIFY payload must be under 8,000 bytes. */
    private static final int PAYLOAD_CHARS = 7_900;

    private final DataSource dataSource;
    private final JdbcClient jdbc;
    private final Map<String, Set<Runnable>> listeners = new ConcurrentHashMap<>();
    private volatile boolean running;

    ReplicaSignals(DataSource dataSource, JdbcClient jdbc) {
        this.dataSource = dataSource;
        this.jdbc = jdbc;
    }

    /** Sends the signal when the current transaction commits. A topic is one line of ASCII. */
    public void send(String topic) {
        if (!TransactionSynchronizationManager.isActualTransactionActive()) {
            notifyOf(Set.of(topic));
            return;
        }
        for (TransactionSynchronization each : TransactionSynchronizationManager.getSynchronizations()) {
            if (each instanceof Gathered gathered) {
                gathered.topics.add(topic);
                return;
            }
        }
        TransactionSynchronizationManager.registerSynchronization(new Gathered(topic));
    }

    private final class Gathered implements TransactionSynchronization {
        final Set<String> topics = new HashSet<>();

        Gathered(String first) {
            topics.add(first);
        }

        @Override
        public void beforeCommit(boolean readOnly) {
            notifyOf(topics);
        }
    }

    private void notifyOf(Set<String> topics) {
        List<StringBuilder> payloads = new ArrayList<>(List.of(new StringBuilder()));
        for (String topic : topics) {
            if (payloads.get(payloads.size() - 1).length() + topic.length() >= PAYLOAD_CHARS) {
                payloads.add(new StringBuilder());
            }
            payloads.get(payloads.size() - 1).append(topic).append('\n');
        }
        jdbc.sql("SELECT pg_notify('cellbench', payload) FROM unnest(?::text[]) AS payload")
                .param(payloads.stream().map(lines -> lines.toString().strip()).toArray(String[]::new))
                .query()
                .listOfRows();
    }

    /** The listener must not block. The returned action removes it. */
    public Runnable listen(String topic, Runnable listener) {
        Set<Runnable> ofTopic = listeners.computeIfAbsent(topic, key -> ConcurrentHashMap.newKeySet());
        ofTopic.add(listener);
        return () -> ofTopic.remove(listener);
    }

    @Override
    public void start() {
        running = true;
        // Commands reach their edge agents by signals, so this thread uses Stop's connections.
        Thread thread = new Thread(() -> Workload.STOP.run(this::receiveUntilStopped), "signals");
        thread.setDaemon(true);
        thread.start();
    }

    private void receiveUntilStopped() {
        while (running) {
            try (Connection connection = dataSource.getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("LISTEN cellbench");
                // Signals that were sent while this replica was not listening are lost, so every listener is called.
                listeners.keySet().forEach(this::deliver);
                for (int waits = 1; running; waits++) {
                    if (waits % WAITS_PER_PROBE == 0 && !connection.isValid(PROBE_TIMEOUT_S)) {
                        break;
                    }
                    for (PGNotification signal :
                            connection.unwrap(PGConnection.class).getNotifications(WAIT_MS)) {
                        signal.getParameter().lines().forEach(this::deliver);
                    }
                }
            } catch (SQLException | RuntimeException e) {
                LOG.debug("Listening again shortly", e);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(WAIT_MS));
            }
        }
    }

    private void deliver(String topic) {
        listeners.getOrDefault(topic, Set.of()).forEach(Runnable::run);
    }

    @Override
    public void stop() {
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
