package org.cellbench.diagnostics.logs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.Sheet;

/**
 * What a Junsi iCharger sends to the program LogView: {@code $1;1;;13000;3700;150;...}, with no header and no time. This
 * adds both, and leaves each column in its place. {@code width} depends on how many cells the charger balances.
 */
record LogViewSheet(Sheet frames, String channel, int width) implements Sheet {

    private static final int INTERVAL_S = 2;
    private static final int STATE = 1;
    private static final int TIME = 2;
    private static final int SUPPLY = 3;
    private static final int FIELDS_BESIDE_CELLS = 10;
    private static final Set<Integer> CELL_COUNTS = Set.of(6, 8, 10);
    private static final int ROWS_GLANCED = 30;
    private static final Pattern CHANNEL = Pattern.compile("\\$\\d");
    private static final Pattern WHOLE_NUMBER = Pattern.compile("-?\\d{1,7}");
    /** In mV. Other devices speak to LogView too, with other fields. */
    private static final Pattern SUPPLY_VOLTAGE = Pattern.compile("[4-9]\\d{3}|[1-4]\\d{4}");

    static Optional<Sheet> of(Sheet sheet, List<Row> firstRows) {
        List<Row> glanced = firstRows.stream().limit(ROWS_GLANCED).toList();
        List<Row> frames = glanced.stream()
                .filter(row ->
                        isFrame(row) && SUPPLY_VOLTAGE.matcher(row.cell(SUPPLY)).matches())
                .toList();
        if (sheet instanceof LogViewSheet || 2 * frames.size() <= glanced.size()) {
            return Optional.empty();
        }
        Row usual = frames.get(frames.size() / 2);
        return Optional.of(new LogViewSheet(sheet, usual.cell(0), usual.width()));
    }

    private static boolean isFrame(Row row) {
        return CHANNEL.matcher(row.cell(0)).matches()
                && CELL_COUNTS.contains(row.width() - FIELDS_BESIDE_CELLS)
                && row.cell(TIME).isEmpty()
                && IntStream.range(STATE, row.width())
                        .allMatch(i ->
                                i == TIME || WHOLE_NUMBER.matcher(row.cell(i)).matches());
    }

    @Override
    public String name() {
        return frames.name();
    }

    /** A garbled frame still takes its time, and is passed on as a row that cannot be read. */
    @Override
    public void scan(Visitor visitor) throws IOException {
        long[] count = {0};
        frames.scan(row -> {
            boolean whole = row.width() == width && row.cell(0).equals(channel) && isFrame(row);
            if (count[0] == 0 && !(whole && visitor.visit(header(row.line() - 1)))) {
                return !whole;
            } else if (!whole) {
                count[0] += isFrame(row) && !row.cell(0).equals(channel) ? 0 : 1;
                return visitor.visit(new Row(row.line(), List.of(row.quoted())));
            }
            List<String> cells = new ArrayList<>(row.filledCells());
            cells.set(STATE, state(row.cell(STATE)));
            cells.set(TIME, String.valueOf(INTERVAL_S * count[0]++));
            return visitor.visit(new Row(row.line(), cells));
        });
    }

    private Row header(int line) {
        List<String> labels = new ArrayList<>(List.of(
                "Channel", "State", "Time (s)", "Supply voltage (mV)", "Battery voltage (mV)", "Current (0.01 A)"));
        IntStream.rangeClosed(1, width - FIELDS_BESIDE_CELLS).forEach(cell -> labels.add("Cell " + cell + " (mV)"));
        labels.addAll(List.of("Charger temperature (0.1 °C)", "Temperature (0.1 °C)", "Capacity (mAh)", "Checksum"));
        return new Row(line, labels);
    }

    /** 8 and 9 are trickle charges, and 12 is a discharge through a resistor outside. */
    private static String state(String code) {
        return switch (code) {
            case "1", "8", "9" -> "charge";
            case "2", "12" -> "discharge";
            default -> "other";
        };
    }
}
