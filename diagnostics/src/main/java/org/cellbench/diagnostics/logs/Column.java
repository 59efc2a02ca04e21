package org.cellbench.diagnostics.logs;

import java.util.Arrays;
import java.util.List;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Numbers;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/**
 * A column of numbers, and how to read them.
 *
 * @param unit null if the file names none
 * @param scale what each number is multiplied by to be in that unit
 */
record Column(
        int index, Label label, Quantity quantity, @Nullable Unit unit, double scale, Numbers numbers) {
    /** In seconds, volts, amps, °C or ampere-hours. A unit in the cell itself counts. NaN if it is no number. */
    double read(Row row) {
        String cell = row.cell(index);
        var withUnit = Numbers.withUnit(cell);
        if (withUnit.isPresent()) {
            return Unit.named(withUnit.get().getValue(), quantity)
                    .map(own -> own.convert(scaled(withUnit.get().getKey())))
                    .orElse(Double.NaN);
        }
        return unit == null ? scaled(cell) : unit.convert(scaled(cell));
    }

    /** Dividing by 100 gives the very number that "1.15" does, which multiplying by 0.01 may not. */
    private double scaled(String number) {
        double divisor = Math.rint(1 / scale);
        return 1 / divisor == scale ? numbers.parse(number) / divisor : numbers.parse(number) * scale;
    }

    double[] readAll(List<Row> rows) {
        return rows.stream().mapToDouble(this::read).toArray();
    }

    /** Of the magnitudes; NaN if it holds no number. */
    double median(List<Row> rows) {
        return Statistics.median(
                Arrays.stream(readAll(rows)).filter(Double::isFinite).map(Math::abs));
    }

    Column in(@Nullable Unit otherUnit) {
        return new Column(index, label, quantity, otherUnit, scale, numbers);
    }

    Column with(Numbers otherNumbers) {
        return new Column(index, label, quantity, unit, scale, otherNumbers);
    }

    String quoted() {
        return UnreadableFileException.quoted(label.text());
    }
}
