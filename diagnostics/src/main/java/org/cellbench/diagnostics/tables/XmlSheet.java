package org.cellbench.diagnostics.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.cellbench.diagnostics.phrases.PhraseCode;

/**
 * One list of {@code Samples} in XML, as West Mountain Radio's CBA writes it. Each child is a row, and its attributes or
 * its own children are the cells.
 */
record XmlSheet(Text text, int index, String name, String started) implements Sheet {
    private static final String LIST = "Samples";
    private static final Map<String, String> LABELS =
            Map.of("T", "Time (s)", "V", "Voltage (V)", "C", "Current (A)", "Tp", "Temperature");

    static boolean suits(Text text) {
        return text.start().stripLeading().matches("(?is).{0,4}<(\\?xml|!|CBATest).*");
    }

    static List<Sheet> allOf(Text text) throws IOException {
        return Xml.read(text, xml -> {
            List<Sheet> sheets = new ArrayList<>();
            String name = "";
            String started = "";
            while (sheets.size() < TableFile.MOST_SHEETS_NAMED && Xml.toNextElement(xml)) {
                switch (xml.getLocalName()) {
                    case "Test" -> name = Xml.attribute(xml, "Name");
                    case "DateStarted" -> started = xml.getElementText();
                    case LIST -> sheets.add(new XmlSheet(text, sheets.size(), name.isBlank() ? LIST : name, started));
                    default -> {}
                }
            }
            if (sheets.isEmpty()) {
                throw new UnreadableFileException(PhraseCode.XML_WITHOUT_SAMPLES);
            }
            return sheets;
        });
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        Xml.read(text, xml -> {
            for (int i = 0; i <= index; i++) {
                Xml.toNext(xml, LIST);
            }
            List<String> names = List.of();
            boolean goOn = visitor.visit(new Row(0, List.of("Started " + started)));
            while (goOn && xml.nextTag() == XMLStreamReader.START_ELEMENT) {
                int line = xml.getLocation().getLineNumber();
                Map<String, String> values = values(xml);
                if (names.isEmpty()) {
                    names = List.copyOf(values.keySet());
                    goOn = visitor.visit(new Row(
                            line - 1,
                            names.stream()
                                    .map(key -> LABELS.getOrDefault(key, key))
                                    .toList()));
                }
                goOn = goOn
                        && visitor.visit(new Row(
                                line,
                                names.stream()
                                        .map(key -> values.getOrDefault(key, ""))
                                        .toList()));
            }
            return goOn;
        });
    }

    private static Map<String, String> values(XMLStreamReader xml) throws XMLStreamException {
        Map<String, String> values = new LinkedHashMap<>();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            values.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        while (xml.nextTag() == XMLStreamReader.START_ELEMENT) {
            values.put(xml.getLocalName(), xml.getElementText());
        }
        return values;
    }
}
