package org.cellbench.service.samples;

import java.util.PriorityQueue;
import java.util.Queue;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.service.runs.RunBounds;

/**
 * Makes a run's curve from its rows, taken in the order of their seq. Samples with the same time are ordered by seq,
 * however they were packed. Messages that arrived early, and then proved to lie outside the run, are left out.
 */
final class CurveBuilder {
    private final RunBounds bounds;
    private final SampleColumns samples;
    private final Queue<Message> unsorted = new PriorityQueue<>(Message.BY_SEQ);

    CurveBuilder(RunBounds bounds) {
        this.bounds = bounds;
        samples = new SampleColumns(bounds.samplesRemoved() ? 0 : bounds.sampleCount());
    }

    void addRow(long seq, byte[] data) {
        moveUpTo(seq);
        if (PackCodec.isPack(data)) {
            PackCodec.decode(data).stream()
                    .filter(each -> bounds.contains(each.seq()))
                    .forEach(unsorted::add);
        } else if (bounds.contains(seq)) {
            ChunkCodec.decode(data).forEach(samples::add);
        }
    }

    Curve build() {
        moveUpTo(Long.MAX_VALUE);
        return new Curve(samples);
    }

    private void moveUpTo(long seq) {
        while (!unsorted.isEmpty() && unsorted.element().seq() < seq) {
            Message message = unsorted.remove();
            for (int i = 0; i < message.size(); i++) {
                samples.add(message.sample(i));
            }
        }
    }
}
