package org.cellbench.diagnostics.tables;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One sheet of Excel 2003's XML, which many programs write under the name XLS. */
record ExcelXmlSheet(Text text, int index, String name) implements Sheet {
    private static final String SHEET = "Worksheet";
    /** Spans of time count from the day before, since Excel takes 1900 for a leap year. */
    private static final LocalDateTime FIRST_TRUE_DATE = LocalDateTime.parse("1900-03-01T00:00");

    private static final LocalDateTime FIRST_SPAN = LocalDateTime.parse("1899-12-31T00:00");

    static boolean suits(Text text) {
        return text.start().matches("(?s)\\s*<.*<(\\w{1,9}:)?Workbook\\s.*|\\s*<Workbook\\s.*")
                && text.start().contains("urn:schemas-microsoft-com:office:spreadsheet");
    }

    static List<Sheet> allOf(Text text) throws IOException {
        return Xml.read(text, xml -> {
            Xml.toNextElement(xml);
            return Xml.sheets(xml, SHEET, "Name", (index, name) -> new ExcelXmlSheet(text, index, name));
        });
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        Xml.read(text, xml -> {
            Xml.toNextElement(xml);
            Xml.toChild(xml, SHEET, index);
            return !Xml.toNextChild(xml, "Table") || visitRows(xml, new Grid(visitor));
        });
    }

    private static boolean visitRows(XMLStreamReader xml, Grid grid)
            throws XMLStreamException, UnreadableFileException {
        boolean goOn = true;
        while (goOn && Xml.toNextChild(xml, "Row")) {
            int line = Xml.count(xml, "Index", 0);
            if (line > 0) {
                grid.moveTo(line);
            }
            for (long column = 0; Xml.toNextChild(xml, "Cell"); ) {
                column = Math.max(column, Xml.count(xml, "Index", 1) - 1);
                long next = column + 1 + Xml.count(xml, "MergeAcross", 0);
                while (Xml.toNextChild(xml, "Data")) {
                    grid.put(column, data(xml));
                }
                column = next;
            }
            goOn = grid.endRows(1);
        }
        return goOn;
    }

    private static String data(XMLStreamReader xml) throws XMLStreamException {
        String type = Xml.attribute(xml, "Type");
        StringBuilder all = new StringBuilder();
        for (int depth = 1; depth > 0; ) {
            xml.next();
            depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
            all.append(xml.isCharacters() ? xml.getText() : "");
        }
        String value = all.toString();
        if (type.equals("DateTime") && value.contains("T")) {
            // LibreOffice writes a span of a day and a half as hour 36.
            LocalDateTime date = LocalDateTime.parse(
                    value, DateTimeFormatter.ISO_LOCAL_DATE_TIME.withResolverStyle(ResolverStyle.LENIENT));
            return CellText.date(
                    date.isBefore(FIRST_TRUE_DATE) && !date.isBefore(FIRST_SPAN) ? date.minusDays(1) : date);
        }
        return switch (type) {
            case "Number" -> CellText.number(value);
            case "Boolean" -> String.valueOf(value.equals("1"));
            default -> value;
        };
    }
}
