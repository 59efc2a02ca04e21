package org.cellbench.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A numbered message on a tester's {@code up} topic. */
public sealed interface UpMessage {
    Header header();

    /** Messages of this boot, both ends included, that the tester gave up and will never send. */
    record SeqRange(long first, long last) {}

    record Header(MessageKey key, String run, List<SeqRange> dropped) {
        public Header(String boot, long seq, String run) {
            this(new MessageKey(boot, seq), run, List.of());
        }
    }

    /** Opens a run. {@code command} is the id of the command that asked for it, if one did. */
    record Start(
            Header header,
            int channel,
            Procedure procedure,
            @Nullable String battery,
            @Nullable Long uptimeMs,
            @Nullable Long unixMs,
            @Nullable String command,
            Params params)
            implements UpMessage {}

    record Samples(Header header, @Nullable String phase, List<Reading> readings) implements UpMessage {}

    /** Closes a run. {@code testerVerdict} and {@code figures} are the tester's own; the service judges from the samples. */
    record End(
            Header header,
            Outcome outcome,
            @Nullable String reason,
            @Nullable String testerVerdict,
            Params figures) implements UpMessage {
        public End(Header header, Outcome outcome, @Nullable String reason) {
            this(header, outcome, reason, null, Params.NONE);
        }
    }
}
