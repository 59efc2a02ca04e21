package org.cellbench.service.models;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.diagnostics.runtime.MinutesLeft;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.springframework.stereotype.Service;

/** Answers how long a battery will run. */
@Service
class RuntimeCalculator {
    private final Batteries batteries;
    private final ReferenceCurves references;

    RuntimeCalculator(Batteries batteries, ReferenceCurves references) {
        this.batteries = batteries;
        this.references = references;
    }

    /** For a model, any battery of it. */
    Battery subject(RuntimeQuestion question) {
        if (question.battery() != null) {
            return batteries.require(question.battery());
        } else if (question.model() != null) {
            return batteries.requireOfModel(question.model());
        }
        throw RefusedException.invalid("battery", Messages.of("models.nameBatteryOrModel"));
    }

    /** Simulated curves answer only for a simulated battery. */
    Optional<ReferenceCurves.Basis> basis(RuntimeQuestion question, Battery subject) {
        InputCheck check = new InputCheck();
        Double typed = check.optionalNumber(
                "cutoffVolts",
                Messages.of("models.cutOff"),
                check.typed("cutoffVolts", question.cutoffVolts(), FieldUnit.VOLTS),
                0.1,
                1_500);
        check.refuseIfAny();
        double cutoffVolts = requireNonNullElse(typed, subject.rating().cutoffVolts());
        return Stream.of(false, subject.simulated())
                .distinct()
                .flatMap(simulated -> (question.battery() != null
                                ? references.forBattery(subject, simulated, cutoffVolts)
                                : references.forModel(subject, simulated, cutoffVolts))
                        .stream())
                .findFirst();
    }

    static Estimate estimate(RuntimeQuestion question, MinutesLeft model) {
        InputCheck check = new InputCheck();
        double amps = check.number(
                "amps",
                Messages.of("models.currentText"),
                check.typed("amps", question.amps(), FieldUnit.AMPS),
                0.000_001,
                10_000);
        Double volts = check.optionalNumber(
                "volts",
                Messages.of("models.voltage"),
                check.typed("volts", question.volts(), FieldUnit.VOLTS),
                0.1,
                1_500);
        Double usedAh = check.optionalNumber(
                "usedAh",
                Messages.of("models.chargeTakenOut"),
                check.typed("usedAh", question.usedAh(), FieldUnit.AMP_HOURS),
                0,
                100_000);
        if (volts == null && usedAh != null && usedAh > 0) {
            check.problem("volts", Messages.of("models.giveVoltageToo"));
        }
        check.refuseIfAny();
        return model.at(amps, volts, usedAh);
    }
}
