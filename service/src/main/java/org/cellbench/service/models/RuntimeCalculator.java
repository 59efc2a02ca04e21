package org.cellbench.service.models;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.diagnostics.runtime.MinutesLeft;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.commands.ChannelView;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.samples.SampleStore;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Estimates how long a battery will run. */
@Service
public record RuntimeCalculator(Batteries batteries, ReferenceCurves references, SampleStore samples) {
    /** A current that would take longer than this is a sensor's offset. */
    private static final double MAX_DISCHARGE_HOURS = 200;

    /** The minutes left in a running discharge. */
    public record Live(Estimate estimate, ReferenceCurves.Basis basis, List<String> warnings) {}

    /** Returns the battery that the question names, or any battery of the model that it names. */
    Battery subject(RuntimeQuestion question) {
        if (question.battery() != null) {
            return batteries.require(question.battery());
        } else if (question.model() != null) {
            return batteries.requireOfModel(question.model());
        }
        throw RefusedException.invalid("battery", "runtime.error.noSubject");
    }

    /** Simulated curves are used only for a simulated battery. */
    Optional<ReferenceCurves.Basis> basis(RuntimeQuestion question, Battery subject) {
        Double typed = InputCheck.require(check -> check.typedNumber(
                "cutoffVolts", "runtime.input.cutOff", question.cutoffVolts(), FieldUnit.VOLTS, 0.1, 1_500));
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
                "runtime.input.current",
                check.typed("amps", question.amps(), FieldUnit.AMPS),
                0.000_001,
                10_000);
        Double volts =
                check.typedNumber("volts", "runtime.input.voltage", question.volts(), FieldUnit.VOLTS, 0.1, 1_500);
        Double usedAh =
                check.typedNumber("usedAh", "runtime.input.ahOut", question.usedAh(), FieldUnit.AMP_HOURS, 0, 100_000);
        if (volts == null && usedAh != null && usedAh > 0) {
            check.problem("volts", "runtime.error.noVoltage");
        }
        check.refuseIfAny();
        return model.at(amps, volts, usedAh);
    }

    /** Uses the tester's status if there is one, and else the latest sample, so it works for any make of tester. */
    public Optional<Live> minutesLeft(Run run, @Nullable ChannelView channel) {

        Battery battery = run.battery();
        if (run.state() != RunState.OPEN || run.procedure() != Procedure.CAPACITY_TEST || battery == null) {
            return Optional.empty();
        }
        TesterStatus.Channel status = channel != null && channel.isRunning(run) ? channel.status() : null;
        Optional<Sample> now = status != null && status.mv() != null && status.ma() != null
                ? Optional.of(new Sample(0, status.mv() / 1000.0, status.ma() / 1000.0, Double.NaN))
                : samples.latest(run);
        Double usedAh = Optional.ofNullable(status)
                .map(TesterStatus.Channel::run)
                .map(TesterStatus.Progress::mah)
                .map(mah -> Math.abs(mah) / 1000.0)
                .orElse(null);
        double cutoffVolts = requireNonNullElse(
                run.params().units(Params.CUTOFF_MV), battery.rating().cutoffVolts());
        return now.filter(sample -> -sample.amps() > battery.rating().approximateAh() / MAX_DISCHARGE_HOURS)
                .flatMap(sample -> references
                        .forBattery(battery, run.simulated(), cutoffVolts)
                        .map(basis -> {
                            Estimate estimate = basis.model().at(-sample.amps(), sample.volts(), usedAh);
                            return new Live(estimate, basis, RuntimeWarnings.of(basis.model(), List.of(estimate)));
                        }));
    }
}
