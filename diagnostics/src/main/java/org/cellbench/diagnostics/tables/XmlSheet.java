package org.cellbench.diagnostics.tables;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * One list of {@code Samples} in XML, as West Mountain Radio's CBA writes it. Each child is a row, and its attributes or
 * its own children are the cells.
 */
record XmlSheet(Text text, int index, String name, String started) implements Sheet {
    private static final String LIST = "Samples";
    private static final int MOST_SHEETS = 50;
    private static final Map<String, String> LABELS =
            Map.of("T", "Time (s)", "V", "Voltage (V)", "C", "Current (A)", "Tp", "Temperature");

    static boolean suits(Text text) {
        return text.start().stripLeading().matches("(?is).{0,4}<(\\?xml|!|CBATest|html).*");
    }

    static List<Sheet> allOf(Text text) throws IOException {
        List<Sheet> sheets = new ArrayList<>();
        try (Reader in = text.open()) {
            XMLStreamReader xml = parser(in);
            String name = "";
            String started = "";
            while (sheets.size() < MOST_SHEETS && toNextElement(xml)) {
                switch (xml.getLocalName()) {
                    case "Test" -> name = requireNonNullElse(xml.getAttributeValue(null, "Name"), "");
                    case "DateStarted" -> started = xml.getElementText();
                    case LIST -> sheets.add(new XmlSheet(text, sheets.size(), name.isBlank() ? LIST : name, started));
                    default -> {}
                }
            }
        } catch (XMLStreamException | RuntimeException e) {
            throw damaged(e);
        } catch (OutOfMemoryError e) {
            throw TableFile.valueTooLarge();
        }
        if (sheets.isEmpty()) {
            throw new UnreadableFileException("this XML has no list of Samples, as a CBA's has; export it as CSV");
        }
        return sheets;
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        try (Reader in = text.open()) {
            XMLStreamReader xml = parser(in);
            int seen = 0;
            while (seen <= index && toNextElement(xml)) {
                seen += xml.getLocalName().equals(LIST) ? 1 : 0;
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
        } catch (XMLStreamException e) {
            throw damaged(e);
        } catch (OutOfMemoryError e) {
            throw TableFile.valueTooLarge();
        }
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

    private static boolean toNextElement(XMLStreamReader xml) throws XMLStreamException, UnreadableFileException {
        while (xml.hasNext()) {
            if (xml.next() == XMLStreamReader.DTD) {
                throw new UnreadableFileException("XML or HTML with a DOCTYPE is not read; export it as CSV");
            } else if (xml.isStartElement()) {
                return true;
            }
        }
        return false;
    }

    private static XMLStreamReader parser(Reader in) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        return factory.createXMLStreamReader(in);
    }

    private static UnreadableFileException damaged(Exception e) {
        String where = e instanceof XMLStreamException broken && broken.getLocation() != null
                ? " at line " + broken.getLocation().getLineNumber()
                : "";
        return new UnreadableFileException("the XML is damaged or cut short" + where);
    }
}
