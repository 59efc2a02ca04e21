package org.cellbench.service.runs;

import org.cellbench.protocol.Limits;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;

/** The one rule for which messages a run accepts. A run's start, samples and end may arrive in any order. */
public record RunBounds(
        String runKey, @Nullable Long startSeq, @Nullable Long endSeq, int sampleCount, boolean samplesRemoved) {
    /** Returns the bounds with the message taken in, or refuses a message that contradicts them. */
    public RunBounds after(UpMessage message) throws UnusableMessageException {
        long seq = message.header().key().seq();
        boolean starts = message instanceof UpMessage.Start;
        boolean ends = message instanceof UpMessage.End;
        int samples = sampleCount
                + (message instanceof UpMessage.Samples group ? group.readings().size() : 0);
        if (samplesRemoved) {
            throw new UnusableMessageException("the retention has removed the other samples of run " + runKey);
        } else if (starts && startSeq != null) {
            throw new UnusableMessageException(
                    "run " + runKey + " already started at seq " + startSeq + "; give each run of a boot its own name");
        } else if (ends && endSeq != null) {
            throw new UnusableMessageException("run " + runKey + " already ended at seq " + endSeq);
        } else if (!contains(seq)) {
            String where = startSeq != null && seq < startSeq ? "before the start" : "after the end";
            throw new UnusableMessageException("seq " + seq + " is " + where + " of run " + runKey);
        } else if (samples > Limits.SAMPLES_PER_RUN) {
            throw new UnusableMessageException("run " + runKey + " would pass " + Limits.SAMPLES_PER_RUN + " samples");
        }
        return new RunBounds(
                runKey, starts ? Long.valueOf(seq) : startSeq, ends ? Long.valueOf(seq) : endSeq, samples, false);
    }

    public boolean contains(long seq) {
        return (startSeq == null || seq >= startSeq) && (endSeq == null || seq <= endSeq);
    }
}
