package org.cellbench.diagnostics.tables;

import java.util.ArrayList;
import java.util.List;

/**
 * Makes rows of cells that come one at a time, each with its place. A few bytes of a workbook can repeat a cell or a row
 * millions of times, so what they unfold to counts against the size of a file.
 */
final class Grid {
    /** As in any spreadsheet. */
    private static final int MOST_COLUMNS = 16_384;

    /** Less than XLSX takes to write a cell, so that no kind of workbook holds less than that one. */
    private static final int BYTES_A_CELL = 8;

    private final Sheet.Visitor visitor;
    private List<String> cells = new ArrayList<>();
    private long line = 1;
    private long unfoldedBytes;

    Grid(Sheet.Visitor visitor) {
        this.visitor = visitor;
    }

    /** {@code column} counts from 0. An empty cell takes no room. */
    void put(long column, String text) throws UnreadableFileException {
        if (text.isEmpty()) {
            return;
        } else if (column < 0 || column >= MOST_COLUMNS) {
            throw TableFile.damagedWorkbook();
        }
        while (cells.size() <= column) {
            cells.add("");
        }
        cells.set((int) column, text);
    }

    /** Ends the row, unless it is the one at that line. Returns whether to go on. */
    boolean moveTo(long otherLine) throws UnreadableFileException {
        if (otherLine < line) {
            throw TableFile.damagedWorkbook();
        }
        boolean goOn = otherLine == line || endRows(1);
        line = otherLine;
        return goOn;
    }

    /** Ends the row, which stands for so many equal ones. Returns whether to go on. */
    boolean endRows(int count) throws UnreadableFileException {
        long first = line;
        line += count;
        if (cells.isEmpty()) {
            return true;
        }
        long bytes =
                cells.stream().mapToLong(cell -> BYTES_A_CELL + cell.length()).sum();
        if (line > Integer.MAX_VALUE || count > (TableFile.MAX_BYTES - unfoldedBytes) / bytes) {
            throw TableFile.tooLargeUnpacked();
        }
        unfoldedBytes += bytes * count;
        List<String> ended = cells;
        cells = new ArrayList<>();
        for (long at = first; at < line; at++) {
            Row row = new Row((int) at, ended);
            if (row.width() > 0 && !visitor.visit(row)) {
                return false;
            }
        }
        return true;
    }
}
