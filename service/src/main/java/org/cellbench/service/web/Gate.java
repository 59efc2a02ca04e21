package org.cellbench.service.web;

import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.cellbench.protocol.internal.WaitingRoom;

/**
 * Limits what strangers can hold of one port: connections that have never signed in, and threads that wait for a
 * stranger to send or to read. The second is counted for each request, because a proxy shares its connections.
 */
final class Gate {
    private static final int MOST_NOT_SIGNED_IN = 250;

    /** This is half of the threads that {@link WorkloadFilter} leaves for a Stop. */
    private static final int MOST_STALLED = 20;

    static final long REVIEW_PERIOD_MS = 250;

    private final WaitingRoom<SocketWrapperBase<NioChannel>> room =
            new WaitingRoom<>(MOST_NOT_SIGNED_IN, System::nanoTime);

    /** The oldest comes first. */
    private final Set<Turn> strangersTurns = new LinkedHashSet<>();

    private final Map<SocketWrapperBase<NioChannel>, Turn> turns = new HashMap<>();
    private long closedCrowded;
    private long closedStalled;

    /** Blocks until a connection may enter. */
    synchronized void awaitRoom() {
        while (!makeRoom()) {
            try {
                wait(REVIEW_PERIOD_MS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return;
            }
        }
    }

    synchronized void enter(SocketWrapperBase<NioChannel> connection, SocketChannel socket) {
        room.enter(connection, String.valueOf(socket.socket().getInetAddress()));
    }

    private boolean makeRoom() {
        if (room.isFull()) {
            forgetClosed();
        }
        // A request that is being worked on is never cut off, since it may be about to sign in.
        room.nextToClose(Turn::waitsForClient).ifPresent(this::close);
        return !room.isFull();
    }

    /** Tomcat closes a connection that has timed out without giving it a thread. */
    private void forgetClosed() {
        room.waiting().stream().filter(SocketWrapperBase::isClosed).forEach(room::leave);
    }

    private void close(SocketWrapperBase<NioChannel> connection) {
        Turn turn = turns.get(connection);
        if (turn != null) {
            turn.cut();
        } else if (connection.getLock().tryLock()) {
            try {
                connection.close();
            } finally {
                connection.getLock().unlock();
            }
        } else {
            return;
        }
        room.leave(connection);
        closedCrowded++;
    }

    /** Runs one thread's work on a connection. */
    void serve(SocketWrapperBase<NioChannel> connection, Runnable work) {
        Turn turn = new Turn(connection, this);
        synchronized (this) {
            turns.put(connection, turn);
            cutStalled();
            strangersTurns.add(turn);
        }
        try {
            turn.run(work);
        } finally {
            end(connection, turn);
        }
    }

    private synchronized void end(SocketWrapperBase<NioChannel> connection, Turn turn) {
        turns.remove(connection);
        strangersTurns.remove(turn);
        if (connection.isClosed() && room.leave(connection)) {
            notifyAll();
        }
    }

    synchronized void signedIn(SocketWrapperBase<NioChannel> connection, Turn turn) {
        strangersTurns.remove(turn);
        room.signedIn(connection);
        notifyAll();
    }

    /** Cuts off the oldest stalled requests of the address that has most, until few enough are left. */
    synchronized void cutStalled() {
        if (strangersTurns.size() <= MOST_STALLED) {
            return;
        }
        List<Turn> stalled = strangersTurns.stream().filter(Turn::isStalled).toList();
        Map<String, List<Turn>> byAddress =
                stalled.stream().collect(Collectors.groupingBy(Turn::address, Collectors.toCollection(ArrayList::new)));
        for (int left = stalled.size(); left > MOST_STALLED; left--) {
            Turn oldest = Collections.max(byAddress.values(), Comparator.comparingInt(List::size))
                    .remove(0);
            strangersTurns.remove(oldest);
            oldest.cut();
            closedStalled++;
        }
    }

    synchronized int waiting() {
        forgetClosed();
        return room.size();
    }

    synchronized long closedCrowded() {
        return closedCrowded;
    }

    synchronized long closedStalled() {
        return closedStalled;
    }
}
