package org.cellbench.benchmark;

/** Records which messages of one run a tester has published, and when. */
final class SentRun {
    final String tester;
    final int number;
    final RunTemplate template;

    private final long[] publishedNanos;
    private volatile int messages;
    private volatile long endedNanos;

    SentRun(String tester, int number, RunTemplate template, int maxMessages) {
        this.tester = tester;
        this.number = number;
        this.template = template;
        publishedNanos = new long[maxMessages];
    }

    /** Returns the same text that {@link #KEY_SQL} gives for this run in the database. */
    String key() {
        return tester + "/" + number;
    }

    static final String KEY_SQL = "tester_id || '/' || run_key";

    boolean isFull() {
        return messages == publishedNanos.length;
    }

    /** Tells whether this run is within so many messages of its own end, or of the end of the tester's run before it. */
    boolean isNearAnEnd(int withinMessages) {
        return publishedNanos.length - messages < withinMessages || (number > 1 && messages < withinMessages);
    }

    /** Returns the body of the next message of samples, and notes the time. */
    synchronized String takeNext() {
        publishedNanos[messages] = System.nanoTime();
        return template.bodies().get(messages++);
    }

    void end() {
        endedNanos = System.nanoTime();
    }

    /** Returns how many messages of samples have been published. */
    int messages() {
        return messages;
    }

    long endedNanos() {
        return endedNanos;
    }

    /** Adds how long each of these messages has taken until now. */
    synchronized void time(int fromMessage, int toMessage, Timings timings) {
        long now = System.nanoTime();
        for (int i = fromMessage; i < toMessage; i++) {
            timings.addNanos(now - publishedNanos[i]);
        }
    }
}
