package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import java.time.LocalDate;
import org.cellbench.service.input.InputCheck;
import org.jspecify.annotations.Nullable;

/** When a battery left the fleet. Its runs stay. */
@Embeddable
public record Retirement(
        @Column(name = "retired_on") LocalDate on,
        @Column(name = "retired_because") @Nullable String because) {
    static Retirement checked(@Nullable String on, @Nullable String because, LocalDate today, InputCheck check) {
        return new Retirement(
                requireNonNullElse(check.optionalPastDay("retiredOn", "battery.input.retiredOn", on, today), today),
                check.optionalLine("retiredBecause", "input.reason", because, 200));
    }
}
