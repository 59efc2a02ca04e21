package org.cellbench.service.inventory;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.cellbench.diagnostics.inventory.InventoryField.ASSET;
import static org.cellbench.diagnostics.inventory.InventoryField.CHEMISTRY;
import static org.cellbench.diagnostics.inventory.InventoryField.INSTALLED_ON;
import static org.cellbench.diagnostics.inventory.InventoryField.MAKE;
import static org.cellbench.diagnostics.inventory.InventoryField.MODEL;
import static org.cellbench.diagnostics.inventory.InventoryField.NOTES;
import static org.cellbench.diagnostics.inventory.InventoryField.RATED_AH;
import static org.cellbench.diagnostics.inventory.InventoryField.RESERVE_MINUTES;
import static org.cellbench.diagnostics.inventory.InventoryField.RETIRED_BECAUSE;
import static org.cellbench.diagnostics.inventory.InventoryField.RETIRED_ON;
import static org.cellbench.diagnostics.inventory.InventoryField.SIMULATED;
import static org.cellbench.diagnostics.inventory.InventoryField.SITE;
import static org.cellbench.diagnostics.inventory.InventoryField.STATUS;
import static org.cellbench.diagnostics.inventory.InventoryField.TAG;
import static org.cellbench.diagnostics.inventory.InventoryField.VOLTS;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.inventory.InventoryCells;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.service.batteries.BatteryForm;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.service.batteries.InventorySync;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.lists.FormulaGuard;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** Reads one row as a battery. An empty cell keeps the stored value, or gets a default for a new battery. */
record InventoryRow(
        InventoryFile file,
        InventoryCells cells,
        Row row,
        @Nullable String defaultSite,
        Assumptions assumed) implements InventorySync.Item {
    private static final double USUAL_CELLS = 6;

    /** The lines of new batteries for which something was assumed. */
    record Assumptions(Set<Integer> flooded, Set<Integer> twelveVolts) {}

    @Override
    public int line() {
        return row.line();
    }

    @Override
    public String tag() {
        String text = requireNonNullElse(text(TAG), "");
        // A program that took the tags for numbers writes 123 as 123.0.
        return file.workbook() && !file.isExport() ? text.replaceFirst("^(\\d+)\\.0$", "$1") : text;
    }

    @Override
    public BatteryInput record(@Nullable BatteryForm known, InputCheck check) {
        BatteryInput old = (known != null ? known : BatteryForm.blank("", defaultSite, (int) USUAL_CELLS)).toInput();
        checkShape(known, check);
        checkNumbers(check);
        checkDates(check);
        Chemistry chemistry = chemistry(old, known == null, check);
        double cellCount = cellCount(chemistry, known == null ? null : old.cells(), check);
        return new BatteryInput(
                tag(),
                either(text(SITE), old.site()),
                chemistry.code(),
                cellCount,
                either(cells.ampHours(row), old.ratedAh()),
                either(cells.cca(row), old.ratedCca()),
                either(cells.ccaStandard(row), old.ccaStandard()),
                either(text(NOTES), old.notes()),
                either(name(MODEL), old.model()),
                either(name(MAKE), old.make()),
                either(name(ASSET), old.asset()),
                either(date(INSTALLED_ON), old.installedOn()),
                either(cells.months(row), old.warrantyMonths()),
                either(cells.ratedHours(row), old.ratedHours()),
                either(endVoltsPerCell(chemistry, cellCount), old.endVoltsPerCell()),
                either(cells.reserveMinutes(row), old.reserveMinutes()),
                cells.isEmpty(row, STATUS) ? old.status() : file.cell(row, STATUS),
                either(cells.price(row), old.price()));
    }

    void checkShape(@Nullable BatteryForm known, InputCheck check) {
        if (!file.workbook()
                && row.width()
                        > Math.max(file.header().width(), file.header().cells().size())) {
            check.problem("row", "inventory.error.extraCells");
        } else if (!(known != null && file.isExport())
                && row.cells().stream().anyMatch(cell -> cell.indexOf('\uFFFD') >= 0)) {
            check.problem("row", "inventory.error.encoding");
        }
    }

    private void checkNumbers(InputCheck check) {
        for (InventoryField field : file.columns().keySet()) {
            if (cells.hasWrongUnit(row, field)) {
                check.problem(
                        field == VOLTS ? "cells" : field.apiName(),
                        "inventory.error.unit",
                        file.cell(row, field),
                        Messages.of("field." + field));
            } else if ((field == RATED_AH || field == RESERVE_MINUTES) && cells.isAmbiguousNumber(row, field)) {
                check.problem(field.apiName(), "inventory.error.decimalMark", file.cell(row, field));
            }
        }
    }

    private void checkDates(InputCheck check) {
        for (InventoryField field : List.of(INSTALLED_ON, RETIRED_ON)) {
            String cell = file.cell(row, field);
            if (cells.isAmbiguousDate(row, field)) {
                check.problem(field.apiName(), "inventory.error.dateOrder", cell);
            } else if (!cells.isEmpty(row, field) && cells.date(row, field).isEmpty()) {
                check.problem(field.apiName(), "inventory.error.date", cell);
            }
        }
    }

    private Chemistry chemistry(BatteryInput old, boolean isNew, InputCheck check) {
        Optional<Chemistry> named = cells.chemistry(row);
        if (cells.isEmpty(row, CHEMISTRY)) {
            if (isNew) {
                assumed.flooded().add(line());
            }
        } else if (named.isEmpty()) {
            String cell = file.cell(row, CHEMISTRY);
            check.problem("chemistry", "inventory.error.chemistry", cell, Chemistry.allCodes());
        }
        return named.or(() -> Chemistry.fromCode(requireNonNull(old.chemistry())))
                .orElseThrow();
    }

    private double cellCount(Chemistry chemistry, @Nullable Double known, InputCheck check) {
        Double counted = cells.cells(row);
        Double volts = cells.volts(row);
        if (volts != null) {
            double byVolts = InventoryCells.cellsAt(volts, chemistry);
            if (Double.isNaN(byVolts) || (counted != null && counted != byVolts)) {
                String cell = file.cell(row, VOLTS);
                check.problem("cells", "inventory.error.voltage", cell);
            }
            return byVolts;
        } else if (counted != null || known != null) {
            return requireNonNull(either(counted, known));
        } else if (!chemistry.isLeadAcid()) {
            check.problem("cells", "inventory.error.noVoltage");
        }
        assumed.twelveVolts().add(line());
        return USUAL_CELLS;
    }

    /** A voltage too high for one cell, such as 10.5 V, is that of the whole battery. */
    private @Nullable Double endVoltsPerCell(Chemistry chemistry, double cellCount) {
        Double volts = cells.endVolts(row);
        if (volts == null || !(volts > chemistry.highestEndVoltsPerCell())) {
            return volts;
        }
        return Math.rint(volts / cellCount * 1000) / 1000;
    }

    @Override
    public @Nullable String retiredOn() {
        return date(RETIRED_ON);
    }

    @Override
    public @Nullable String retiredBecause() {
        return text(RETIRED_BECAUSE);
    }

    @Override
    public boolean simulated() {
        return file.cell(row, SIMULATED).matches("(?i)true|yes|sim|verdadeiro|1");
    }

    private @Nullable String date(InventoryField field) {
        return cells.date(row, field).map(LocalDate::toString).orElse(null);
    }

    /** In a list kept by hand, "n/a" means no name. A program may have written vehicle 114 as 114.0. */
    @Nullable
    String name(InventoryField field) {
        String text = text(field);
        if (text == null || file.isExport()) {
            return text;
        } else if (cells.isEmpty(row, field)) {
            return null;
        }
        return field == ASSET ? text.replaceFirst("^(\\d+)\\.0$", "$1") : text;
    }

    private @Nullable String text(InventoryField field) {
        String text = file.text(row, field);
        return text.isEmpty() ? null : file.workbook() ? text : FormulaGuard.removed(text);
    }

    static <T> @Nullable T either(@Nullable T given, @Nullable T otherwise) {
        return given != null ? given : otherwise;
    }
}
