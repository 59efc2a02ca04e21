package org.cellbench.edge;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbench.protocol.Uplink;

/** Each tester's newest rows in the spool. They go ahead of a backlog, since someone may be waiting for their verdict. */
final class LiveRows {
    private static final long LIVE_NANOS = Uplink.LIVE_AGE.toNanos();
    /** Several load tests. */
    private static final int BYTES_OF_ONE_TESTER = 64 << 10;

    private static final int OVERHEAD_BYTES = 256;
    /** Behind a broker, anything may pass for a tester's id. */
    private static final int MOST_TESTERS = 10_000;

    private record Live(long id, int bytes, long sinceNanos) {}

    private static final class Newest {
        final Deque<Live> rows = new ArrayDeque<>();
        int bytes;

        void dropWhile(Predicate<Live> unwanted) {
            while (!rows.isEmpty() && unwanted.test(rows.getFirst())) {
                bytes -= rows.removeFirst().bytes();
            }
        }
    }

    /** In the order in which they began to wait. */
    private final Map<String, Newest> byTester = new LinkedHashMap<>();

    synchronized void add(List<Spool.Row> rows) {
        for (Spool.Row row : rows) {
            if (byTester.size() < MOST_TESTERS || byTester.containsKey(row.tester())) {
                Newest newest = byTester.computeIfAbsent(row.tester(), tester -> new Newest());
                newest.rows.addLast(new Live(row.id(), row.bytes() + OVERHEAD_BYTES, System.nanoTime()));
                newest.bytes += row.bytes() + OVERHEAD_BYTES;
                newest.dropWhile(unused -> newest.bytes > BYTES_OF_ONE_TESTER);
            }
        }
    }

    /** The ids of a batch's worth, one from each tester in turn. They stay until they are forgotten. */
    synchronized List<Long> next(int mostRows, long mostBytes) {
        long now = System.nanoTime();
        dropWhile(row -> now - row.sinceNanos() > LIVE_NANOS);
        Deque<Iterator<Live>> turns = new ArrayDeque<>();
        byTester.values().forEach(newest -> turns.add(newest.rows.iterator()));
        List<Long> ids = new ArrayList<>();
        for (long bytes = 0; !turns.isEmpty() && ids.size() < mostRows && bytes < mostBytes; ) {
            Iterator<Live> rows = turns.removeFirst();
            Live row = rows.next();
            ids.add(row.id());
            bytes += row.bytes();
            if (rows.hasNext()) {
                turns.addLast(rows);
            }
        }
        return ids;
    }

    /** Returns how long the oldest row has waited, or zero if there is none. */
    synchronized Duration longestWait() {
        long now = System.nanoTime();
        return Duration.ofNanos(byTester.values().stream()
                .flatMap(newest -> Stream.ofNullable(newest.rows.peekFirst()))
                .mapToLong(row -> now - row.sinceNanos())
                .max()
                .orElse(0));
    }

    synchronized boolean isEmpty() {
        return byTester.isEmpty();
    }

    /** A tester that has been served goes to the back. */
    synchronized void forget(Collection<Long> ids) {
        Set<Long> gone = new HashSet<>(ids);
        List<String> served = byTester.entrySet().stream()
                .filter(each -> each.getValue().rows.isEmpty()
                        || gone.contains(each.getValue().rows.getFirst().id()))
                .map(Map.Entry::getKey)
                .toList();
        served.forEach(tester -> byTester.put(tester, requireNonNull(byTester.remove(tester))));
        dropWhile(row -> gone.contains(row.id()));
    }

    private void dropWhile(Predicate<Live> unwanted) {
        byTester.values().forEach(newest -> newest.dropWhile(unwanted));
        byTester.values().removeIf(newest -> newest.rows.isEmpty());
    }
}
