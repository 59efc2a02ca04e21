package org.cellbench.diagnostics.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lines that name each value, as a microcontroller prints them: {@code 10:00:01 -> V=12.6, Current: 2 A}. */
record LabelledSheet(Sheet lines) implements Sheet {
    private static final int LONGEST_LINE_CHARS = 400;
    private static final Pattern STAMP = Pattern.compile("\\[?((?:\\d[\\d./-]+[T ])?\\d+:\\d\\d:\\d\\d(?:[.,]\\d+)?)");
    /** A word after the number is its unit, unless it is the next name. */
    private static final Pattern PAIR = Pattern.compile(
            "(?<![\\p{L}\\d])(\\p{L}[\\p{L}\\d_ ()\\[\\]°]{0,40}+)[=:] *+([-+]?\\d[\\d:]*+(?:[.,]\\d++)?(?: ?[°\\p{L}]{1,3}+(?![\\p{L}\\d_(]| ?[=:]))?)");

    @Override
    public String name() {
        return "";
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        List<String> names = new ArrayList<>();
        lines.scan(line -> {
            Map<String, String> values = values(line.cell(0));
            if (names.isEmpty() && values.size() >= 2) {
                names.addAll(values.keySet());
                if (!visitor.visit(new Row(line.line() - 1, List.copyOf(names)))) {
                    return false;
                }
            }
            return visitor.visit(
                    values.keySet().stream().anyMatch(names::contains)
                            ? new Row(
                                    line.line(),
                                    names.stream()
                                            .map(name -> values.getOrDefault(name, ""))
                                            .toList())
                            : line);
        });
    }

    private static Map<String, String> values(String line) {
        Map<String, String> values = new LinkedHashMap<>();
        if (line.length() <= LONGEST_LINE_CHARS) {
            Matcher stamp = STAMP.matcher(line);
            if (stamp.lookingAt()) {
                values.put("Timestamp", stamp.group(1));
            }
            PAIR.matcher(line)
                    .region(values.isEmpty() ? 0 : stamp.end(), line.length())
                    .results()
                    .forEach(pair -> values.put(pair.group(1).strip(), pair.group(2)));
        }
        return values;
    }
}
