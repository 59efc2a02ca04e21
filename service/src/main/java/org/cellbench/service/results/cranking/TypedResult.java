package org.cellbench.service.results.cranking;

import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import java.time.Instant;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.InstrumentVerdicts;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.results.CrankingResult;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;

/** The result of a test that was typed. Its verdict is the worse of Cellbench's own and the instrument's. */
@Entity
@DiscriminatorValue("TYPED")
public class TypedResult extends CrankingResult {
    @Enumerated(EnumType.STRING)
    private Verdict ownVerdict;

    protected TypedResult() {}

    TypedResult(
            Run run,
            Grade own,
            @Nullable Verdict instruments,
            String method,
            Rating rating,
            Thresholds limits,
            Instant now) {
        super(run, withWorseVerdict(own, instruments), method, rating, limits, now);
        ownVerdict = own.verdict();
    }

    /** A flat battery's CCA is left out if the verdict no longer says that it was flat, or a trend would take it for age. */
    private static Grade withWorseVerdict(Grade own, @Nullable Verdict instruments) {
        Verdict worse = InstrumentVerdicts.worse(own.verdict(), instruments);
        boolean hidesFlat = own.verdict() == Verdict.CHARGE_AND_RETEST && worse != own.verdict();
        return new Grade(
                worse,
                own.reasons(),
                hidesFlat ? null : own.cca(),
                own.chargeHours(),
                own.restVolts(),
                own.tempC(),
                own.load());
    }

    @Override
    public Verdict ownVerdict() {
        return ownVerdict;
    }
}
