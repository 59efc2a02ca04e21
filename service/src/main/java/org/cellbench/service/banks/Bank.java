package org.cellbench.service.banks;

import java.util.List;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;

/** A bank's cells are in order, from position 1. Each is a battery, so it has runs like any other. */
public record Bank(long id, String name, List<Battery> cells) {
    public Battery first() {
        return cells.get(0);
    }

    public boolean simulated() {
        return cells.stream().anyMatch(Battery::simulated);
    }

    boolean inSight() {
        return cells.stream().allMatch(cell -> cell.site().inSight());
    }

    AuditTarget audited() {
        return first().site().audited(AuditTarget.Thing.BANK, name);
    }

    Battery at(int position) {
        if (position < 1 || position > cells.size()) {
            throw RefusedException.invalid(
                    "position", Messages.of("bank.error.position", name, cells.size(), position));
        }
        return cells.get(position - 1);
    }
}
