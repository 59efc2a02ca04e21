package org.cellbench.diagnostics.tables;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as people write them in files and forms. The decimal mark matters only for the likes of 1,234. */
public enum Numbers {
    DECIMAL_POINT,
    DECIMAL_COMMA,
    /** Nothing showed which; a lone mark is then the decimal one. */
    EITHER_MARK;

    private static final int LONGEST_CHARS = 48;
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("\\D*[1-9]\\d{0,2}[.,]\\d{3}[^\\d.,eE]*");
    private static final Pattern ENDS_IN_POINT = Pattern.compile("[^.:/]*\\.\\d+[^.,:/]*|[^.,:/]*(,\\d{3}){2,}");
    private static final Pattern ENDS_IN_COMMA = Pattern.compile("[^,:/]*,\\d+[^.,:/]*|[^.,:/]*(\\.\\d{3}){2,}");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{2,3})*,\\d{3}(\\.\\d*)?");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
    private static final Pattern GAP = Pattern.compile("[\\h'’]");
    private static final Pattern GAP_BETWEEN_DIGITS = Pattern.compile("\\d[.,]?" + GAP + "+[.,]?\\d");
    private static final Pattern GROUPED_BY_GAPS =
            Pattern.compile("\\D*\\d{1,3}(" + GAP + "\\d{3})*([.,](\\d{3}" + GAP + ")*\\d*)?\\D*");
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(.*[\\d)]) ?([°\\p{L}]+)");

    /** By the cells that can be read in one way only; {@code otherwise} if there are none. */
    public static Numbers shownBy(List<String> cells, Numbers otherwise) {
        int pointsLessCommas = 0;
        for (String cell : cells) {
            if (cell.length() <= LONGEST_CHARS && !couldBeThousands(cell)) {
                pointsLessCommas += ENDS_IN_POINT.matcher(cell).matches() ? 1 : 0;
                pointsLessCommas -= ENDS_IN_COMMA.matcher(cell).matches() ? 1 : 0;
            }
        }
        return pointsLessCommas == 0 ? otherwise : pointsLessCommas > 0 ? DECIMAL_POINT : DECIMAL_COMMA;
    }

    public static boolean couldBeThousands(String cell) {
        return cell.length() <= LONGEST_CHARS
                && COULD_BE_THOUSANDS.matcher(cell).matches();
    }

    /** A number with its unit written after it, as the two; empty for any other cell. */
    public static Optional<Map.Entry<String, String>> withUnit(String cell) {
        if (cell.isEmpty() || cell.length() > LONGEST_CHARS || Character.isDigit(cell.charAt(cell.length() - 1))) {
            return Optional.empty();
        }
        Matcher match = NUMBER_AND_UNIT.matcher(cell);
        return match.matches() ? Optional.of(Map.entry(match.group(1), match.group(2))) : Optional.empty();
    }

    /** The marks of those who write the other way round. */
    public Numbers opposite() {
        return switch (this) {
            case DECIMAL_POINT -> DECIMAL_COMMA;
            case DECIMAL_COMMA -> DECIMAL_POINT;
            case EITHER_MARK -> EITHER_MARK;
        };
    }

    /** NaN if it is no number. */
    public double parse(String cell) {
        if (cell.isEmpty() || cell.length() > LONGEST_CHARS) {
            return Double.NaN;
        } else if (isPlain(cell)) {
            return Double.parseDouble(cell.replace(',', '.'));
        }
        if (this != DECIMAL_COMMA && NUMBER.matcher(cell).matches()) {
            return finite(Double.parseDouble(cell));
        }
        String text = tidied(cell);
        boolean bothMarks = text.contains(".") && text.contains(",");
        if ((this == DECIMAL_COMMA || bothMarks)
                && GROUPED_BY_POINTS.matcher(text).matches()) {
            text = text.replace(".", "");
        } else if ((this == DECIMAL_POINT || bothMarks)
                && GROUPED_BY_COMMAS.matcher(text).matches()) {
            text = text.replace(",", "");
        }
        text = text.replace(',', '.');
        return NUMBER.matcher(text).matches() ? finite(Double.parseDouble(text)) : Double.NaN;
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : Double.NaN;
    }

    private static String tidied(String cell) {
        if (!GAP_BETWEEN_DIGITS.matcher(cell).find()
                || GROUPED_BY_GAPS.matcher(cell).matches()) {
            return signed(GAP.matcher(cell).replaceAll("").replace('−', '-').replace('–', '-'));
        }
        // "12 6" is two numbers or a slip, and not 126.
        return cell;
    }

    private static String signed(String text) {
        if (text.startsWith("(") && text.endsWith(")")) {
            return "-" + text.substring(1, text.length() - 1);
        }
        return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
    }

    /** Nearly every cell is, and this is far quicker than a pattern. */
    private boolean isPlain(String cell) {
        int marks = 0;
        int digits = 0;
        for (int i = cell.charAt(0) == '-' ? 1 : 0; i < cell.length(); i++) {
            char each = cell.charAt(i);
            if (each >= '0' && each <= '9') {
                digits++;
            } else if ((each == '.' && this != DECIMAL_COMMA) || (each == ',' && this != DECIMAL_POINT)) {
                marks++;
            } else {
                return false;
            }
        }
        return digits > 0 && marks <= 1;
    }
}
