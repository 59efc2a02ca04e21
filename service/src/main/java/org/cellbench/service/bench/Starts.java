package org.cellbench.service.bench;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.runtime.ChargeLeftTable;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.rules.ChargeProfile;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.References;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.testers.ChannelView;
import org.cellbench.service.testers.Command;
import org.cellbench.service.testers.Commands;
import org.cellbench.service.testers.Paperwork;
import org.cellbench.service.testers.Testers;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Turns a battery's record and a user's settings into a start. The safe bounds are the tester's to check. */
@Service
class Starts {
    private static final double MOST_MINUTES = Duration.ofDays(30).toMinutes();

    private final Commands commands;
    private final Testers testers;
    private final Batteries batteries;
    private final References references;

    private final Rules rules;
    private final Clock clock;

    Starts(Commands commands, Testers testers, Batteries batteries, References references, Rules rules, Clock clock) {
        this.rules = rules;
        this.clock = clock;
        this.testers = testers;
        this.commands = commands;
        this.batteries = batteries;
        this.references = references;
    }

    Command start(String testerId, int number, StartInput input, String user) {
        Job job = Job.named(input.procedure())
                .orElseThrow(() ->
                        RefusedException.invalid("procedure", Words.of("bench.procedureMustBeOne", Job.allNames())));
        InputCheck check = new InputCheck();
        Quantity quantity = job == Job.CALIBRATION ? checkedQuantity(input, check) : null;
        String tag = quantity == Quantity.VOLTAGE
                ? null
                : check.line("battery", Words.of("common.batteryTag"), input.battery(), Limits.TAG_BYTES);
        Params params = settings(input, check).with(Params.QUANTITY, quantity == null ? null : quantity.wireName());
        Paperwork paperwork = Paperwork.checked(input.asset(), input.workOrder(), check);
        check.refuseIfAny();

        Battery battery = tag == null ? null : batteries.require(tag);
        if (battery != null && !job.suits(battery)) {
            throw RefusedException.conflict(Words.of("bench.loadTestIsFor12", battery.tag()));
        }
        // Before the channel is looked at, so that reading old curves uses up none of the command's short life.
        Params whole = battery == null ? params : withRecord(params, job, battery, testerId);
        ChannelView channel = commands.ready(testerId, number);
        if (!channel.offers(job.wireName())) {
            throw RefusedException.conflict(
                    Words.of("bench.channelOfDoesNot", number, channel.tester().name(), job.wireName()));
        }
        return battery == null
                ? commands.start(channel, job.procedure, null, whole, paperwork, user)
                : startOn(channel, job, battery, whole, paperwork, user);
    }

    private Command startOn(
            ChannelView channel, Job job, Battery battery, Params params, Paperwork paperwork, String user) {
        // A relay on a fixed supply has nothing to set.
        ChargeProfile profile = (job == Job.CHARGE || job == Job.SERVICE) && channel.offers("set_current")
                ? rules.chargeProfile(battery.rating().chemistry())
                : null;
        Command command = commands.start(
                channel,
                job.procedure,
                battery.tag(),
                profile == null ? params : profile.applyTo(params, battery.rating()),
                paperwork.withProfile(profile == null ? null : profile.source().version()),
                user);
        Optional.ofNullable(paperwork.asset()).ifPresent(asset -> batteries.fit(battery.tag(), asset, clock.instant()));
        return command;
    }

    private static Quantity checkedQuantity(StartInput input, InputCheck check) {
        if (Quantity.CURRENT.wireName().equals(input.quantity())) {
            return Quantity.CURRENT;
        }
        if (!Quantity.VOLTAGE.wireName().equals(input.quantity())) {
            check.problem("quantity", Words.of("bench.quantityMustBeVoltage"));
        }
        return Quantity.VOLTAGE;
    }

    private static Params settings(StartInput input, InputCheck check) {
        Double minutes =
                check.optionalNumber("minutes", Words.of("bench.timeInMinutes"), input.minutes(), 1, MOST_MINUTES);
        return Params.NONE
                .with(Params.CHARGED_RECENTLY, input.chargedRecently())
                .with(Params.HAS_BMS, input.hasBms() ? true : null)
                .withThousandths(
                        Params.CURRENT_MA,
                        check.optionalNumber("amps", Words.of("bench.currentInAmps"), input.amps(), 0.01, 1_000))
                .withThousandths(
                        Params.CHARGE_MV,
                        check.optionalNumber(
                                "chargeVolts", Words.of("bench.chargeVoltage"), input.chargeVolts(), 0.5, 1_000))
                .withThousandths(
                        Params.FLOAT_MV,
                        check.optionalNumber(
                                "floatVolts", Words.of("bench.floatVoltage"), input.floatVolts(), 0.5, 1_000))
                .withThousandths(
                        Params.CUTOFF_MV,
                        check.optionalNumber(
                                "cutoffVolts", Words.of("bench.cutOffVoltage"), input.cutoffVolts(), 0.5, 1_000))
                .with(Params.DURATION_S, minutes == null ? null : Math.round(minutes * 60));
    }

    private Params withRecord(Params settings, Job job, Battery battery, String testerId) {
        Rating rating = battery.rating();
        Double ratedCca = job.procedure == Procedure.LOAD_TEST ? rating.saeCca() : null;
        // Every tester needs some size to work out its currents from.
        Params params = settings.withBattery(rating.chemistry().code(), rating.cells(), rating.approximateAh())
                .with(Params.RATED_CCA, ratedCca == null ? null : Math.round(ratedCca))
                .with(Params.SERVICE, job == Job.SERVICE ? true : null);
        if (job != Job.CAPACITY_TEST) {
            return params;
        }
        // The table ends at the cut-off, so the two travel together.
        double cutoffVolts = requireNonNullElse(params.units(Params.CUTOFF_MV), rating.cutoffVolts());
        return params.withThousandths(Params.CUTOFF_MV, cutoffVolts)
                .withThousandths(Params.RATED_MA, ratedAmps(rating))
                .with(
                        Params.CHARGE_LEFT,
                        references
                                .forBattery(battery, testers.require(testerId).simulated(), cutoffVolts)
                                .flatMap(basis -> ChargeLeftTable.of(basis.model()))
                                .orElse(null));
    }

    /** A capacity test at this current needs no correction. Null if the label does not say it. */
    private static @Nullable Double ratedAmps(Rating rating) {
        Double hours = rating.ratedHours();
        if (rating.hasAh()) {
            return hours == null ? null : rating.ratedAh() / hours;
        }
        return rating.reserveMinutes() == null ? null : Rating.RESERVE_AMPS;
    }
}
