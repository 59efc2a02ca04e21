package org.cellbench.diagnostics.tables;

import java.text.Normalizer;
import java.util.List;
import java.util.stream.IntStream;

/** {@code line} counts from 1, as an editor or a spreadsheet shows it. */
public record Row(int line, List<String> cells) {
    public static final Row NONE = new Row(0, List.of());

    /** Trimmed; empty past the row's end. */
    public String cell(int index) {
        return index < cells.size() ? plain(cells.get(index)) : "";
    }

    /** Up to and with the last cell that holds something. */
    public int width() {
        int width = cells.size();
        while (width > 0 && cell(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    public List<String> filledCells() {
        return IntStream.range(0, width()).mapToObj(this::cell).toList();
    }

    /** For an error. */
    public String quoted() {
        return UnreadableFileException.quoted(String.join(", ", filledCells()));
    }

    private static String plain(String cell) {
        if (cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"")) {
            // How a tester keeps a spreadsheet from reformatting its times.
            return plain(cell.substring(2, cell.length() - 1).replace("\"", ""));
        }
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) > '~' || cell.charAt(i) < ' ') {
                return Normalizer.normalize(cell.replace('º', '°'), Normalizer.Form.NFKC)
                        .replaceAll("\\p{Cf}", "")
                        .replaceAll("[\\h\\v\\p{Cc}]+", " ")
                        .strip();
            }
        }
        return cell.strip();
    }
}
