package org.cellbench.diagnostics.cranking;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A verdict and all that it rests on. A figure that was not measured, or cannot be trusted, is null.
 *
 * @param chargeHours at a constant current of a tenth of the rated Ah
 */
public record Grade(
        Verdict verdict,
        List<Reason> reasons,
        @Nullable CcaEstimate cca,
        @Nullable Double chargeHours,
        @Nullable Double restVolts,
        @Nullable Double tempC,
        @Nullable LoadFigures load) {}
