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
            Consumer<SentRun> onRun = run -> {
                sent.put(run.key(), run);
                latest.put(id, run);
            };
            var listener = new SimulatedTester.Listener(onRun, onAcknowledged, onCommand, () -> disconnected = id);
            SimulatedTester tester = await(loop.submit(() -> new SimulatedTester(loop, port, id, password, listener)));
            testers.add(tester);
            await(tester.subscribed());
        }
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
