package org.cellbench.service.typed;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.InstrumentVerdicts;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Readings;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.runs.RunContext;
import org.cellbench.service.runs.TypedRun;
import org.jspecify.annotations.Nullable;

/** Checks a typed result against its battery, so that no impossible figure is stored. Problems go to {@code check}. */
public record TypedCheck(TypedInput input, Rating rating, InputCheck check) {
    private static final int INSTRUMENT_CHARS = 100;
    private static final double LOWEST_VOLTS = 0.01;
    private static final double CHARGING_VOLTS_PER_LEAD_CELL = 2.8;
    /** No chemistry on record has more. */
    private static final double HIGHEST_VOLTS_PER_CELL = 4.5;

    private static final double COLDEST_C = -50;
    private static final double HOTTEST_C = 80;
    private static final double USUAL_LOAD_S = 15;

    /** An old record of a conductance test may lack its voltage, which is allowed only {@code fromFile}. */
    public TypedRun checked(String key, ZoneId zone, Instant now, @Nullable String asset, boolean fromFile) {
        Procedure procedure = TypedInput.named(input.procedure());
        if (procedure == null) {
            check.problem(
                    "procedure",
                    "error.choice",
                    "procedure",
                    TypedInput.PROCEDURES.stream().map(Procedure::wireName).collect(Collectors.joining(", ")));
        }
        return new TypedRun(
                key,
                requireNonNullElse(procedure, Procedure.CHARGE),
                check.pastTime("at", input.at(), zone, now),
                procedure == null ? Readings.NONE : readings(procedure, fromFile),
                check.optionalLine("instrument", "typed.input.instrument", input.instrument(), INSTRUMENT_CHARS),
                asset,
                RunContext.checkedWorkOrder(input.workOrder(), check));
    }

    private Readings readings(Procedure procedure, boolean fromFile) {
        boolean byConductance = procedure == Procedure.CONDUCTANCE_TEST;
        boolean byLoad = procedure == Procedure.LOAD_TEST;
        if ((byConductance || byLoad) && !rating.suitsLoadTest()) {
            check.problem("procedure", "reason.NOT_12V_LEAD_ACID");
            return Readings.NONE;
        }
        if (!byConductance && (input.cca() != null || input.milliohms() != null)) {
            check.problem("cca", "typed.error.onlyConductance");
        }
        if (!byLoad && (input.loadVolts() != null || input.loadAmps() != null || input.seconds() != null)) {
            check.problem("loadVolts", "typed.error.onlyLoad");
        }
        if (input.restVolts() == null && procedure != Procedure.CHARGE && !(byConductance && fromFile)) {
            check.problem("restVolts", "error.required", Messages.of("typed.input.restVolts"));
        }
        Double restVolts = restVolts(procedure);
        Verdict said = instrumentVerdict(byConductance || byLoad);
        Double cca = byConductance ? cca(said) : null;
        return new Readings(
                restVolts,
                tempC(),
                cca,
                cca == null ? null : standard(),
                check.optionalNumber("milliohms", "typed.input.milliohms", input.milliohms(), 0.01, 1_000),
                byLoad ? loadVolts(restVolts) : null,
                byLoad ? check.number("loadAmps", "typed.input.loadAmps", input.loadAmps(), 5, 2_000) : null,
                byLoad
                        ? check.number(
                                "seconds",
                                "typed.input.seconds",
                                requireNonNullElse(input.seconds(), USUAL_LOAD_S),
                                1,
                                60)
                        : null,
                said);
    }

    private @Nullable Double restVolts(Procedure procedure) {
        Double volts = input.restVolts();
        double highest = !rating.chemistry().isLeadAcid()
                ? HIGHEST_VOLTS_PER_CELL * rating.cells()
                : procedure == Procedure.CHARGE
                        ? CHARGING_VOLTS_PER_LEAD_CELL * rating.cells()
                        : Readings.highestRestVolts(rating);
        highest = Math.rint(highest * 100) / 100;
        if (volts != null && Double.isFinite(volts) && volts > highest) {
            check.problem("restVolts", "typed.error.restTooHigh", volts, highest);
        }
        return check.optionalNumber("restVolts", "typed.input.restVolts", volts, LOWEST_VOLTS, highest);
    }

    private double loadVolts(@Nullable Double restVolts) {
        double volts = check.number(
                "loadVolts",
                "typed.input.loadVolts",
                input.loadVolts(),
                LOWEST_VOLTS,
                Readings.highestRestVolts(rating));
        if (restVolts != null && volts >= restVolts && !check.problems().containsKey("restVolts")) {
            check.problem("loadVolts", "typed.error.loadNotLower", volts, restVolts);
        }
        return volts;
    }

    private @Nullable Double tempC() {
        Double tempC = input.tempC();
        if (tempC != null && !(tempC >= COLDEST_C && tempC <= HOTTEST_C)) {
            check.problem("tempC", "typed.error.temperature", COLDEST_C, HOTTEST_C);
            return null;
        }
        return tempC == null ? null : Math.rint(tempC * 100) / 100;
    }

    /** An instrument shows no CCA, or 0, for a battery that it cannot measure. */
    private @Nullable Double cca(@Nullable Verdict said) {
        Double cca = input.cca();
        if (said != null && (cca == null || cca == 0)) {
            return null;
        }
        return check.number("cca", "typed.input.cca", cca, 1, 5_000);
    }

    private CcaStandard standard() {
        String code = input.ccaStandard();
        if (code == null || code.isBlank()) {
            return requireNonNullElse(rating.ccaStandard(), CcaStandard.SAE);
        }
        Optional<CcaStandard> named = CcaStandard.fromCode(code);
        if (named.isEmpty()) {
            check.problem(
                    "ccaStandard",
                    "battery.error.ccaStandard",
                    Stream.of(CcaStandard.values()).map(CcaStandard::name).collect(Collectors.joining(", ")));
        }
        return named.orElse(CcaStandard.SAE);
    }

    /** A fault that came with no test would count for nothing, so it is refused rather than lost. */
    private @Nullable Verdict instrumentVerdict(boolean isTest) {
        String text = input.instrumentVerdict();
        if (text == null || text.isBlank()) {
            return null;
        }
        Verdict said = InstrumentVerdicts.named(text).orElse(null);
        if (said == null) {
            check.problem(
                    "instrumentVerdict",
                    "typed.error.verdict",
                    UnreadableFileException.quoted(text),
                    InstrumentVerdicts.ALL.stream()
                            .map(each -> Messages.of("verdict." + each))
                            .collect(Collectors.joining("; ")));
        } else if (!isTest && !said.passes()) {
            check.problem("instrumentVerdict", "typed.error.verdictNeedsTest");
        }
        return said;
    }
}
