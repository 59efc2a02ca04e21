package org.cellbench.service.batteries;

import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.protocol.WireName;

/** Where a battery is in its life. One that is retired keeps the status that it had. */
public enum BatteryStatus implements WireName {
    /** It waits on a shelf, and is due for nothing but a recharge. */
    STOCK("(in|em)?(stock|estoque)|spare|shelf|reserva"),
    IN_SERVICE("inservice|inuse|active|installed|fitted|emservico|emuso|ativ[ao]|instalada"),
    /** It belongs to a customer, and is never due for anything. */
    CUSTOMER("a?customers?|client|(d[eo])?cliente");

    /** The API gives this in place of a retired battery's status. */
    static final String RETIRED = "retired";

    private final String spellings;

    BatteryStatus(String spellings) {
        this.spellings = spellings;
    }

    /** Finds the status by its code, or by the words that a spreadsheet has for it. */
    public static Optional<BatteryStatus> named(String text) {
        String key = Label.unitKey(text);
        return Stream.of(values()).filter(each -> key.matches(each.spellings)).findFirst();
    }
}
