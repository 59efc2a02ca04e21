package org.cellbench.protocol.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * Holds one port's connections until they sign in, and says which to close when it is full. It is not thread-safe.
 *
 * <p>A crowd of real clients and a flood look alike at first, so every connection gets a grace period, and newcomers
 * wait in the operating system's queue meanwhile. An address loses the grace once more of its connections have
 * outstayed it than have signed in. A flood is then closed as fast as it comes, and the queue stays short.
 */
public final class WaitingRoom<C> {
    public static final Duration GRACE = Duration.ofSeconds(5);

    private static final class Address<C> {
        final Set<C> oldestFirst = new LinkedHashSet<>();

        /** Each sign-in adds one, and each connection that outstays the grace takes one away. */
        int credit;
    }

    private record Entry(String address, long enteredNanos) {}

    private final int places;
    private final LongSupplier nanos;
    private final Map<C, Entry> oldestFirst = new LinkedHashMap<>();
    private final Map<String, Address<C>> addresses = new HashMap<>();

    public WaitingRoom(int places, LongSupplier nanos) {
        this.places = places;
        this.nanos = nanos;
    }

    public void enter(C connection, String address) {
        oldestFirst.put(connection, new Entry(address, nanos.getAsLong()));
        addresses.computeIfAbsent(address, key -> new Address<>()).oldestFirst.add(connection);
    }

    public void signedIn(C connection) {
        remove(connection, 1);
    }

    /** For a connection that either side has closed. Returns false if it was not waiting. */
    public boolean leave(C connection) {
        return remove(connection, hasWaited(connection, GRACE) ? -1 : 0);
    }

    private boolean remove(C connection, int credit) {
        Entry entry = oldestFirst.remove(connection);
        if (entry == null) {
            return false;
        }
        Address<C> address = requireNonNull(addresses.get(entry.address()));
        address.oldestFirst.remove(connection);
        address.credit = Math.max(-places, Math.min(places, address.credit + credit));
        if (address.oldestFirst.isEmpty()) {
            addresses.remove(entry.address());
        }
        return true;
    }

    public int size() {
        return oldestFirst.size();
    }

    public boolean isFull() {
        return size() >= places;
    }

    /** Returns a copy, with the oldest first. */
    public List<C> waiting() {
        return List.copyOf(oldestFirst.keySet());
    }

    public boolean hasWaited(C connection, Duration time) {
        Entry entry = oldestFirst.get(connection);
        return entry != null && nanos.getAsLong() - entry.enteredNanos() >= time.toNanos();
    }

    /** Returns the oldest closable connection of the address that has most, if the room is full and its grace is over. */
    public Optional<C> nextToClose(Predicate<C> closable) {
        if (!isFull()) {
            return Optional.empty();
        }
        // Among equals, the one that has waited longest is chosen.
        return addresses.values().stream()
                .max(Comparator.<Address<C>>comparingInt(address -> address.oldestFirst.size())
                        .thenComparingLong(address -> -firstEntry(address).enteredNanos()))
                .flatMap(busiest -> busiest.oldestFirst.stream()
                        .filter(closable)
                        .findFirst()
                        .filter(oldest -> busiest.credit < 0 || hasWaited(oldest, GRACE)));
    }

    private Entry firstEntry(Address<C> address) {
        return requireNonNull(oldestFirst.get(address.oldestFirst.iterator().next()));
    }
}
