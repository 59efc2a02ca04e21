package org.cellbench.service.database;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Lets small requests that arrive together share one transaction, which costs little more than one of them alone. The
 * first to wait does the work for all, on its own thread. A lone request waits for nobody.
 */
public final class GroupCommit<T> {
    private static final Logger LOG = LoggerFactory.getLogger(GroupCommit.class);

    /** Once requests arrive together, groups begin this far apart. */
    private static final Duration PERIOD = Duration.ofMillis(30);

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);
    private static final int MOST_WAITING = 100;

    /** One member's locked row must not hold up the others, so the group gives up soon. */
    private static final String SHORT_LOCK_WAIT = "SET LOCAL lock_timeout = 200";

    private enum Turn {
        LEAD,
        STORED,
        NOT_STORED
    }

    private record Member<T>(T item, CompletableFuture<Turn> turn) {}

    private final TransactionTemplate transaction;
    private final JdbcClient jdbc;
    private final Consumer<List<T>> store;
    private final ToIntFunction<T> rows;
    private final int mostRows;
    private final Deque<Member<T>> waiting = new ArrayDeque<>();
    private boolean hasLeader;
    private volatile long nextGroupNanos = System.nanoTime();

    /** A group takes no further member once it has {@code mostRows}. */
    public GroupCommit(
            TransactionTemplate transaction,
            JdbcClient jdbc,
            Consumer<List<T>> store,
            ToIntFunction<T> rows,
            int mostRows) {
        this.transaction = transaction;
        this.jdbc = jdbc;
        this.store = store;
        this.rows = rows;
        this.mostRows = mostRows;
    }

    /**
     * Returns true once the item is committed. Returns false if too many are waiting, or if its group failed. The
     * caller then stores it alone, so that one member's fault fails only that member.
     */
    public boolean tryStore(T item) {
        Member<T> member = new Member<>(item, new CompletableFuture<>());
        Turn turn = join(member) ? awaitTurn(member) : Turn.NOT_STORED;
        return (turn == Turn.LEAD ? lead() : turn) == Turn.STORED;
    }

    private synchronized boolean join(Member<T> member) {
        if (waiting.size() >= MOST_WAITING) {
            return false;
        }
        waiting.addLast(member);
        if (!hasLeader) {
            passLeadOn();
        }
        return true;
    }

    private Turn awaitTurn(Member<T> member) {
        try {
            return member.turn().get(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (TimeoutException | ExecutionException e) {
            LOG.debug("A group is slow", e);
        }
        return leave(member) ? Turn.NOT_STORED : member.turn().join();
    }

    /** A member can leave only before it is told to lead, and before a group has taken it. */
    private synchronized boolean leave(Member<T> member) {
        return !member.turn().isDone() && waiting.remove(member);
    }

    private Turn lead() {
        LockSupport.parkNanos(nextGroupNanos - System.nanoTime());
        List<Member<T>> group = takeGroup();
        nextGroupNanos = System.nanoTime() + (group.size() > 1 ? PERIOD.toNanos() : 0);
        Turn outcome = Turn.NOT_STORED;
        try {
            transaction.executeWithoutResult(status -> {
                jdbc.sql(SHORT_LOCK_WAIT).update();
                store.accept(group.stream().map(Member::item).toList());
            });
            outcome = Turn.STORED;
        } catch (RuntimeException e) {
            LOG.debug("The members of a group go on alone", e);
        } finally {
            passLeadOn();
            for (Member<T> member : group) {
                member.turn().complete(outcome);
            }
        }
        return outcome;
    }

    private synchronized List<Member<T>> takeGroup() {
        List<Member<T>> group = new ArrayList<>();
        for (int taken = 0; taken < mostRows && !waiting.isEmpty(); ) {
            Member<T> next = waiting.removeFirst();
            group.add(next);
            taken += rows.applyAsInt(next.item());
        }
        return group;
    }

    private synchronized void passLeadOn() {
        hasLeader = !waiting.isEmpty();
        if (hasLeader) {
            requireNonNull(waiting.peekFirst()).turn().complete(Turn.LEAD);
        }
    }
}
