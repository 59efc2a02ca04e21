package org.cellbench.service.results;

import org.cellbench.diagnostics.capacity.StateOfCharge;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.runs.Run;

/** What a typed rest voltage or charge says, in the user's language. Neither says how healthy the battery is. */
public record UpkeepView(String tone, String headline, String advice) {

    static UpkeepView of(Run run, Rating rating, Thresholds limits) {
        Double volts = run.restVolts();
        if (volts == null) {
            return new UpkeepView("retest", Messages.of("completed.CHARGE"), Messages.of("upkeep.charge.advice"));
        } else if (!rating.chemistry().isLeadAcid()) {
            return new UpkeepView("unknown", Formats.number(volts, 2, "V"), Messages.of("upkeep.unknown.advice"));
        }
        String charge = StateOfCharge.at(volts, rating.chemistry(), rating.cells())
                .map(state -> Messages.of("upkeep.stateOfCharge", Formats.percent(state.share(), 0)) + " ")
                .orElse("");
        return volts < limits.forBattery(rating).chargedVolts()
                ? new UpkeepView("charge", Messages.of("upkeep.low.title"), charge + Messages.of("upkeep.low.advice"))
                : new UpkeepView(
                        "unknown", Messages.of("upkeep.full.title"), charge + Messages.of("upkeep.full.advice"));
    }
}
