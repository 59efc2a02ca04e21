package org.cellbench.service.corrections;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * A logged correction of a run.
 *
 * @param was the tag before a move, or the asset and the work order before they were changed
 * @param oldVerdict the run's verdict before a move
 */
@Schema(name = "RunChange")
public record Correction(
        long runId,
        Kind kind,
        @Nullable String was,
        @Nullable String became,
        @Nullable String oldVerdict,
        @Nullable String reason,
        String changedBy,
        Instant changedAt) {
    public enum Kind {
        NAMED,
        MOVED,
        VOIDED,
        RESTORED,
        PAPERWORK
    }

    public String sentence() {
        String what = Messages.of(
                "runChange." + kind,
                requireNonNullElse(was, Formats.NOTHING),
                requireNonNullElse(became, Formats.NOTHING),
                changedBy);
        String verdict = oldVerdict == null
                ? ""
                : " "
                        + Messages.of(
                                "run.change.oldVerdict",
                                Messages.find("verdict." + oldVerdict)
                                        .orElseGet(() -> Messages.of("capacityVerdict." + oldVerdict)));
        return what + verdict + (reason == null ? "" : " " + Messages.of("run.change.reason", reason));
    }
}
