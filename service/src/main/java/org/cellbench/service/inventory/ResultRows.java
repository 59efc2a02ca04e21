package org.cellbench.service.inventory;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.cellbench.diagnostics.inventory.ResultField.CCA;
import static org.cellbench.diagnostics.inventory.ResultField.DATE;
import static org.cellbench.diagnostics.inventory.ResultField.INSTRUMENT;
import static org.cellbench.diagnostics.inventory.ResultField.INSTRUMENT_VERDICT;
import static org.cellbench.diagnostics.inventory.ResultField.LOAD_AMPS;
import static org.cellbench.diagnostics.inventory.ResultField.LOAD_VOLTS;
import static org.cellbench.diagnostics.inventory.ResultField.MILLIOHMS;
import static org.cellbench.diagnostics.inventory.ResultField.PROCEDURE;
import static org.cellbench.diagnostics.inventory.ResultField.REST_VOLTS;
import static org.cellbench.diagnostics.inventory.ResultField.SECONDS;
import static org.cellbench.diagnostics.inventory.ResultField.TEMPERATURE;
import static org.cellbench.diagnostics.inventory.ResultField.TIME;
import static org.cellbench.diagnostics.inventory.ResultField.WORK_ORDER;
import static org.cellbench.service.inventory.InventoryRow.either;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.InstrumentVerdicts;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.inventory.ResultCells;
import org.cellbench.diagnostics.inventory.ResultField;
import org.cellbench.diagnostics.inventory.ResultFile;
import org.cellbench.diagnostics.logs.Unit;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Secret;
import org.cellbench.service.assets.Assets;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.lists.FormulaGuard;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.runs.TypedRun;
import org.cellbench.service.typed.TypedCheck;
import org.cellbench.service.typed.TypedInput;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one spreadsheet as typed results. */
final class ResultRows {
    private static final Map<Procedure, Pattern> PROCEDURE_WORDS = Map.of(
            Procedure.CONDUCTANCE_TEST, Pattern.compile(".*(conductance|condutancia).*|cca|batterytest|testedebateria"),
            Procedure.LOAD_TEST, Pattern.compile("load(test)?|carbonpile|(teste)?(sob|de)carga"),
            Procedure.REST_VOLTAGE,
                    Pattern.compile(
                            "rest(ing)?(voltage|volts)?|voltage|ocv|multimeter|tensao((de|em)repouso)?|repouso"),
            Procedure.CHARGE, Pattern.compile("(re)?charged?(it)?|recarga|(re)?carregada"));

    private final ResultFile file;
    private final ResultCells cells;
    private final ImportOptions options;
    private final @Nullable Double usualAmps;
    private final @Nullable Double usualSeconds;
    private final Instant now;
    private int rowsWithStrayFigures;

    ResultRows(ResultFile file, ImportOptions options, Instant now) {
        this.file = file;
        this.options = options;
        this.now = now;
        cells = new ResultCells(
                file,
                options.dateOrder(),
                FormValues.choice("tempUnit", options.get("tempUnit"), new Unit[] {Unit.CELSIUS, Unit.FAHRENHEIT}));
        usualAmps = FormValues.number("loadAmps", options.get("loadAmps"), FieldUnit.TESTER_AMPS);
        usualSeconds = FormValues.number("seconds", options.get("seconds"), FieldUnit.SECONDS);
        FormValues.choice("procedure", options.get("procedure"), TypedInput.PROCEDURES.toArray(Procedure[]::new));
    }

    ResultCells cells() {
        return cells;
    }

    /** Counts the rows read so far that had a figure of another procedure than their own, which was left out. */
    int rowsWithStrayFigures() {
        return rowsWithStrayFigures;
    }

    /** The run's key is made from what the row says, so the same row in any file is the same run. */
    TypedRun read(InventoryRow battery, String tagKey, Rating rating, ZoneId zone, InputCheck check) {
        Row row = battery.row();
        battery.checkShape(null, check);
        Map<ResultField, @Nullable Double> figures = new EnumMap<>(ResultField.class);
        Stream.of(REST_VOLTS, TEMPERATURE, CCA, MILLIOHMS, LOAD_VOLTS, LOAD_AMPS, SECONDS)
                .forEach(field -> figures.put(field, number(row, field, check)));
        Procedure procedure = procedure(row, figures, check);
        boolean byLoad = procedure == Procedure.LOAD_TEST;
        List<ResultField> stray = Stream.concat(
                        byLoad ? Stream.empty() : Stream.of(LOAD_VOLTS, LOAD_AMPS, SECONDS),
                        procedure == Procedure.CONDUCTANCE_TEST ? Stream.empty() : Stream.of(CCA, MILLIOHMS))
                .filter(field -> figures.get(field) != null)
                .toList();
        stray.forEach(figures::remove);
        rowsWithStrayFigures += stray.isEmpty() ? 0 : 1;
        String at = at(row, check);
        TypedInput input = new TypedInput(
                procedure.wireName(),
                at,
                either(text(row, INSTRUMENT), options.get("instrument")),
                text(row, INSTRUMENT_VERDICT),
                figures.get(REST_VOLTS),
                figures.get(TEMPERATURE),
                figures.get(CCA),
                cells.ccaStandard(row),
                figures.get(MILLIOHMS),
                figures.get(LOAD_VOLTS),
                byLoad ? either(figures.get(LOAD_AMPS), usualAmps) : null,
                byLoad ? either(figures.get(SECONDS), usualSeconds) : null,
                text(row, WORK_ORDER));
        String key = Secret.hash(Arrays.asList(
                        tagKey,
                        procedure,
                        at,
                        input.restVolts(),
                        input.cca(),
                        input.loadVolts(),
                        InstrumentVerdicts.named(requireNonNullElse(input.instrumentVerdict(), ""))
                                .orElse(null))
                .toString());
        return new TypedCheck(input, rating, check)
                .checked(key, zone, now, Assets.checkedName(battery.name(InventoryField.ASSET), check), true);
    }

    private @Nullable Double number(Row row, ResultField field, InputCheck check) {
        Double value = cells.number(row, field);
        if (value != null && value.isNaN()) {
            check.problem(
                    field == TEMPERATURE ? "tempC" : field.apiName(),
                    "results.error.number",
                    file.cell(row, field),
                    Messages.of("field." + field));
        }
        return value;
    }

    /** A pass beside a voltage may be somebody's opinion of the voltage, so only a CCA or a fault makes a test of the row. */
    private Procedure procedure(Row row, Map<ResultField, @Nullable Double> figures, InputCheck check) {
        String named = either(text(row, PROCEDURE), options.get("procedure"));
        if (named != null) {
            Optional<Procedure> known = TypedInput.PROCEDURES.stream()
                    .filter(each -> requireNonNull(PROCEDURE_WORDS.get(each))
                            .matcher(Label.unitKey(named))
                            .matches())
                    .findFirst();
            if (known.isEmpty()) {
                check.problem("procedure", "results.error.procedure", named);
            }
            return known.orElse(Procedure.CHARGE);
        } else if (figures.get(LOAD_VOLTS) != null) {
            return Procedure.LOAD_TEST;
        }
        String verdict = text(row, INSTRUMENT_VERDICT);
        boolean verdictCounts = verdict != null
                && (figures.get(REST_VOLTS) == null
                        || InstrumentVerdicts.named(verdict)
                                .filter(Verdict::passes)
                                .isEmpty());
        return figures.get(CCA) != null || verdictCounts ? Procedure.CONDUCTANCE_TEST : Procedure.REST_VOLTAGE;
    }

    /** Returns the time in ISO 8601, as it was written. A day alone stays a day. */
    private @Nullable String at(Row row, InputCheck check) {
        String cell = (file.cell(row, DATE) + " " + file.cell(row, TIME)).strip();
        Optional<Dates.Stamp> stamp = cells.date(row);
        if (cells.isAmbiguousDate(row)) {
            check.problem("at", "inventory.error.dateOrder", cell);
        } else if (stamp.isEmpty()) {
            check.problem("at", cell.isEmpty() ? "results.error.noDate" : "inventory.error.date", cell);
        }
        return stamp.map(each ->
                        each.offset() == null && each.local().toLocalTime().equals(LocalTime.MIDNIGHT)
                                ? each.local().toLocalDate().toString()
                                : each.local() + Objects.toString(each.offset(), ""))
                .orElse(null);
    }

    private @Nullable String text(Row row, ResultField field) {
        String cell = file.cell(row, field);
        return cell.isEmpty() ? null : FormulaGuard.removed(cell);
    }
}
