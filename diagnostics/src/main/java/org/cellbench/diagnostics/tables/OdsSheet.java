package org.cellbench.diagnostics.tables;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One sheet of an OpenDocument spreadsheet. It is streamed here, since the libraries for it hold a whole workbook. */
record OdsSheet(Text content, int index, String name) implements Sheet {
    private static final Set<String> ROW_GROUPS = Set.of("table-header-rows", "table-rows", "table-row-group");
    private static final int MOST_SPACES = 100;

    /** The format's flat form, which is not zipped. */
    static boolean suits(Text text) {
        return text.start().contains("urn:oasis:names:tc:opendocument:xmlns:office");
    }

    static List<Sheet> allOf(Text content) throws IOException {
        return Xml.read(content, xml -> {
            if (!Xml.toNext(xml, "spreadsheet")) {
                throw TableFile.damagedWorkbook();
            }
            return Xml.sheets(xml, "table", "name", (index, name) -> new OdsSheet(content, index, name));
        });
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        Xml.read(content, xml -> {
            Xml.toNext(xml, "spreadsheet");
            Xml.toChild(xml, "table", index);
            return visitRows(xml, new Grid(visitor));
        });
    }

    private static boolean visitRows(XMLStreamReader xml, Grid grid)
            throws XMLStreamException, UnreadableFileException {
        for (int depth = 1; depth > 0; ) {
            if (!Xml.toNextChild(xml)) {
                depth--;
            } else if (ROW_GROUPS.contains(xml.getLocalName())) {
                depth++;
            } else if (!xml.getLocalName().equals("table-row")) {
                Xml.skip(xml);
            } else if (!visitRow(xml, grid)) {
                return false;
            }
        }
        return true;
    }

    private static boolean visitRow(XMLStreamReader xml, Grid grid) throws XMLStreamException, UnreadableFileException {
        int rows = Xml.count(xml, "number-rows-repeated", 1);
        for (long column = 0; Xml.toNextChild(xml); ) {
            int columns = Xml.count(xml, "number-columns-repeated", 1);
            String text = cell(xml);
            for (int i = 0; i < columns && !text.isEmpty(); i++) {
                grid.put(column + i, text);
            }
            column += columns;
        }
        return grid.endRows(rows);
    }

    /** By its value, since what it shows is rounded, and in its author's language. */
    private static String cell(XMLStreamReader xml) throws XMLStreamException {
        String number = Xml.attribute(xml, "value");
        String date = Xml.attribute(xml, "date-value");
        String time = Xml.attribute(xml, "time-value");
        String other = Xml.attribute(xml, "boolean-value") + Xml.attribute(xml, "string-value");
        String shown = paragraphs(xml);
        if (!date.isEmpty()) {
            return CellText.date(
                    date.contains("T")
                            ? LocalDateTime.parse(date, DateTimeFormatter.ISO_DATE_TIME)
                            : LocalDate.parse(date, DateTimeFormatter.ISO_DATE).atStartOfDay());
        } else if (!time.isEmpty()) {
            return CellText.span(Duration.parse(time));
        } else if (!number.isEmpty()) {
            // The sheet shows 00123, and that is the tag.
            boolean padded =
                    shown.startsWith("0") && shown.replaceFirst("^0+", "").equals(number);
            return padded || shown.matches("#\\p{Lu}.*|Err:\\d+") ? shown : CellText.number(number);
        }
        return other.isEmpty() ? shown : other;
    }

    /** A comment or a drawing in the cell has paragraphs too, but deeper down. */
    private static String paragraphs(XMLStreamReader xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        for (int count = 0; Xml.toNextChild(xml, "p"); count++) {
            text.append(count > 0 ? "\n" : "");
            for (int depth = 1; depth > 0; ) {
                xml.next();
                if (xml.isStartElement()) {
                    depth++;
                    text.append(whiteSpace(xml));
                } else if (xml.isEndElement()) {
                    depth--;
                } else if (xml.isCharacters()) {
                    text.append(xml.getText());
                }
            }
        }
        return text.toString();
    }

    private static String whiteSpace(XMLStreamReader xml) {
        return switch (xml.getLocalName()) {
            case "s" -> " ".repeat(Math.min(MOST_SPACES, Xml.count(xml, "c", 1)));
            case "tab" -> "\t";
            case "line-break" -> "\n";
            default -> "";
        };
    }
}
