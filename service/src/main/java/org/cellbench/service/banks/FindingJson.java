package org.cellbench.service.banks;

import java.util.Locale;
import org.cellbench.diagnostics.banks.BankFinding;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;

/** A problem of a whole bank, and what to do about it. */
public record FindingJson(String code, String text) {
    static FindingJson of(BankFinding finding, Rating each) {
        return new FindingJson(finding.code().name().toLowerCase(Locale.ROOT), text(finding, each));
    }

    private static String text(BankFinding finding, Rating each) {
        String key = "bankFinding." + finding.code();
        if (finding.code() == BankFinding.Code.RESISTANCE_RISEN) {
            return Messages.of(key, Formats.percent(finding.measured() - 1, 0));
        }
        String text = Messages.of(key, volts(finding.measured(), each), volts(finding.limit(), each));
        boolean onFloat = finding.code() == BankFinding.Code.FLOAT_HIGH || finding.code() == BankFinding.Code.FLOAT_LOW;
        if (!onFloat || !each.chemistry().isLeadAcid()) {
            return text;
        }
        if (finding.code() == BankFinding.Code.FLOAT_HIGH) {
            boolean sealed = each.chemistry().isSealedLeadAcid();
            text += " " + Messages.of(sealed ? "bank.overcharge.sealed" : "bank.overcharge.flooded");
        }
        return text + " "
                + (finding.tempC() == null
                        ? Messages.of("bank.limit.noTemperature")
                        : Messages.of("bank.limit.temperature", Formats.temperature(finding.tempC())));
    }

    private static String volts(double volts, Rating each) {
        return each.cells() == 1
                ? Messages.of("bank.volts.perCell", Formats.number(volts, 3, "V"))
                : Messages.of("bank.volts.perBlock", Formats.number(volts, 2, "V"));
    }
}
