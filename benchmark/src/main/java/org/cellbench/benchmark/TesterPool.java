package org.cellbench.benchmark;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Connects many testers on one thread, so that generating the load takes little processor time from what is measured. */
final class TesterPool implements AutoCloseable {
    private static final long TIMEOUT_S = 60;

    final List<SimulatedTester> testers = new ArrayList<>();

    private final EventLoopGroup thread = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final EventLoop loop = thread.next();
    private final Map<String, SentRun> sent = new ConcurrentHashMap<>();
    private final Map<String, SentRun> latest = new ConcurrentHashMap<>();
    private volatile @Nullable String disconnected;

    /** The callbacks are called on the event loop. */
    void connect(
            List<String> ids,
            String password,
            int port,
            Consumer<SimulatedTester> onAcknowledged,
            BiConsumer<SimulatedTester, byte[]> onCommand)
            throws IOException, InterruptedException {
        for (String id : ids) {
            int index = testers.size();
            var listener = new MqttConnection.Listener(
                    () -> onAcknowledged.accept(testers.get(index)),
                    json -> onCommand.accept(testers.get(index), json),
                    () -> disconnected = id);
            MqttConnection link = await(loop.submit(() -> {
                MqttConnection opened = new MqttConnection(loop, port, id, password, listener);
                add(id, opened);
                return opened;
            }));
            await(link.subscribed);
        }
    }

    /** This must be called on the event loop. */
    SimulatedTester add(String id, TesterLink link) {
        SimulatedTester tester = new SimulatedTester(id, link, run -> {
            note(run);
            latest.put(id, run);
        });
        testers.add(tester);
        return tester;
    }

    /** Counts the run among those that must be found in the database. */
    void note(SentRun run) {
        sent.put(run.key(), run);
    }

    EventLoop loop() {
        return loop;
    }

    /** Runs the work on the event loop, and returns when it is done. */
    void run(Runnable work) throws IOException, InterruptedException {
        await(loop.submit(work));
        if (disconnected != null) {
            throw new IOException("tester " + disconnected + " was disconnected");
        }
    }

    /** Repeats the work on the event loop, and returns an action that stops it. */
    Runnable every(long periodMs, Runnable work) {
        Future<?> timer = loop.scheduleWithFixedDelay(work, periodMs, periodMs, TimeUnit.MILLISECONDS);
        return () -> timer.cancel(false);
    }

    private static <T> T await(Future<T> work) throws IOException, InterruptedException {
        try {
            return work.get(TIMEOUT_S, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException("the benchmark's testers failed: " + e, e);
        }
    }

    Collection<SentRun> runs() {
        return sent.values();
    }

    @Nullable
    SentRun run(String key) {
        return sent.get(key);
    }

    @Nullable
    SentRun latestRunOf(String tester) {
        return latest.get(tester);
    }

    /** Returns how many messages of samples have been published. */
    long messagesSent() {
        return runs().stream().mapToLong(SentRun::messages).sum();
    }

    @Override
    public void close() {
        thread.shutdownGracefully(0, TIMEOUT_S, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
