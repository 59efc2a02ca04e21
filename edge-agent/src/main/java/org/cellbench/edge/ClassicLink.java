package org.cellbench.edge;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.cellbench.edge.classic.Caution;
import org.cellbench.edge.classic.ClassicTester;
import org.cellbench.edge.serial.SerialLine;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one classic tester's serial port open, and passes between it, the intake and the commands. */
final class ClassicLink implements ClassicTester.Effects, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ClassicLink.class);
    private static final int BAUD = 9_600;
    /** Orders have no line end, so only a pause tells one from the next. */
    private static final long BETWEEN_ORDERS_MS = 300;

    private static final int MOST_UNOFFERED = 10_000;
    private static final int MOST_COMMANDS = 16;
    private static final long COMMIT_WAIT_MS = 2_000;

    private final EdgeSettings.Classic settings;
    private final Intake intake;
    private final SafetyNotes notes;
    private final ClassicTester tester;
    private final long startedNanos = System.nanoTime();
    private final BlockingQueue<TesterCommand> commands = new ArrayBlockingQueue<>(MOST_COMMANDS);
    private final Deque<byte[]> unoffered = new ArrayDeque<>();
    private final Semaphore committed = new Semaphore(0);
    private final AtomicReference<@Nullable Loop> loop = new AtomicReference<>();

    private @Nullable SerialLine line;
    private @Nullable String order;
    private long orderedMs = -BETWEEN_ORDERS_MS;
    private int uncommitted;
    private boolean notesFail;

    ClassicLink(EdgeSettings.Classic settings, Intake intake, SafetyNotes notes) throws SQLException {
        this.settings = settings;
        this.intake = intake;
        this.notes = notes;
        this.tester = new ClassicTester(Secret.generate().substring(0, 12), notes.cautionOf(settings.tester()), this);
    }

    void start() {
        SerialLine.beforeUnload(this::close);
        loop.set(Loop.start("classic tester " + settings.tester(), this::serve));
    }

    String testerId() {
        return settings.tester();
    }

    void command(byte[] json) {
        try {
            if (!commands.offer(Wire.readCommand(json))) {
                LOG.warn("Dropped a command for {}: too many are waiting", settings.tester());
            }
        } catch (UnusableMessageException e) {
            LOG.warn("Dropped a command for {}: {}", settings.tester(), e.getMessage());
        }
    }

    private void serve() throws IOException {
        try {
            if (line == null) {
                line = SerialLine.open(settings.port(), BAUD);
            }
            line.readLines().forEach(text -> tester.onLine(text, uptimeMs()));
            for (TesterCommand command = commands.poll(); command != null; command = commands.poll()) {
                tester.onCommand(command, System.currentTimeMillis(), uptimeMs());
            }
            tester.onTick(uptimeMs());
            if (uptimeMs() - orderedMs >= BETWEEN_ORDERS_MS) {
                sendOrder();
            }
        } catch (IOException e) {
            // This leaves "all off" as the order for when the port is back.
            tester.onUnplugged(uptimeMs());
            commands.clear();
            closeLine();
            throw e;
        } finally {
            offerMessages();
            tester.keepCaution(uptimeMs());
        }
    }

    private void sendOrder() throws IOException {
        if (order != null && line != null) {
            line.write(order);
            order = null;
            orderedMs = uptimeMs();
        }
    }

    private void offerMessages() {
        uncommitted -= committed.drainPermits();
        while (!unoffered.isEmpty()
                && intake.offer(settings.tester(), Topic.UP, unoffered.getFirst(), committed::release)
                        == Intake.Answer.TAKEN) {
            unoffered.removeFirst();
            uncommitted++;
        }
    }

    /** A later order replaces one that has not gone yet: a stop must not queue behind its start. */
    @Override
    public void write(String newOrder) {
        order = newOrder;
    }

    @Override
    public void publish(UpMessage message) {
        if (unoffered.size() < MOST_UNOFFERED) {
            unoffered.add(Wire.write(message));
        } else {
            LOG.warn("Lost a message of {}: the spool has taken nothing for too long", settings.tester());
        }
    }

    @Override
    public void report(TesterStatus status) {
        intake.offer(settings.tester(), Topic.STATUS, Wire.write(status), () -> {});
    }

    @Override
    public boolean keep(Caution caution) {
        try {
            notes.keep(settings.tester(), caution);
            notesFail = false;
        } catch (SQLException e) {
            if (!notesFail) {
                LOG.warn("The spool did not take the alarm and cool-down of {}: {}", settings.tester(), e.getMessage());
            }
            notesFail = true;
        }
        return !notesFail;
    }

    private long uptimeMs() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startedNanos);
    }

    private void closeLine() {
        Optional.ofNullable(line).ifPresent(SerialLine::close);
        line = null;
    }

    /** Switches the tester off and ends its run, since nothing will watch it. */
    @Override
    public synchronized void close() {
        Loop running = loop.getAndSet(null);
        if (running == null) {
            return;
        }
        running.close();
        tester.onUnplugged(uptimeMs());
        offerMessages();
        try {
            if (order != null) {
                Thread.sleep(BETWEEN_ORDERS_MS);
                sendOrder();
                // Closing a port throws away what has not left it yet.
                Thread.sleep(BETWEEN_ORDERS_MS);
            }
            if (!committed.tryAcquire(uncommitted, COMMIT_WAIT_MS, TimeUnit.MILLISECONDS)) {
                LOG.warn("The last messages of {} did not reach the spool", settings.tester());
            }
        } catch (IOException e) {
            LOG.warn("Could not switch {} off: {}", settings.tester(), e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            tester.keepCaution(uptimeMs());
            closeLine();
        }
    }
}
