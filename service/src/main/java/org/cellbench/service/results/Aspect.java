package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;

/** What a verdict is about. Lists and standings read results by their aspect, and know nothing of their kinds. */
public enum Aspect {
    /** The verdicts are those of {@link Verdict}. */
    CRANKING("verdict.", "tone."),
    /** The verdicts are those of {@link CapacityVerdict}. */
    CAPACITY("capacityVerdict.", "capacityTone.");

    private final String textPrefix;
    private final String tonePrefix;

    Aspect(String textPrefix, String tonePrefix) {
        this.textPrefix = textPrefix;
        this.tonePrefix = tonePrefix;
    }

    public Cell badge(String verdict) {
        return Cell.badge(Messages.of(tonePrefix + verdict), Messages.of(textPrefix + verdict));
    }

    public static Cell capacityBadge(String verdict, double share) {
        Cell badge = CAPACITY.badge(verdict);
        return Cell.badge(requireNonNull(badge.tone()), badge.text() + ", " + Formats.wholePercent(share));
    }
}
