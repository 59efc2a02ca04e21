package org.cellbench.service.banks;

import java.util.List;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.RefusedException;

/** A bank's cells are in order, from position 1. Each is a battery, so it has runs like any other. */
public record Bank(long id, String name, List<Battery> cells) {
    public Battery first() {
        return cells.get(0);
    }

    public boolean simulated() {
        return cells.stream().anyMatch(Battery::simulated);
    }

    boolean isVisible() {
        return cells.stream().allMatch(cell -> cell.site().isVisible());
    }

    AuditTarget auditTarget() {
        return first().site().auditTarget(AuditTarget.Thing.BANK, name);
    }

    Battery at(int position) {
        if (position < 1 || position > cells.size()) {
            throw RefusedException.invalid("position", "bank.error.position", name, cells.size(), position);
        }
        return cells.get(position - 1);
    }
}
