package org.cellbench.diagnostics.tables;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** Goes through XML as a stream. It resolves no entity and opens no other file. */
final class Xml {
    interface Reading<T> {
        T of(XMLStreamReader xml) throws XMLStreamException, UnreadableFileException;
    }

    private Xml() {}

    static <T> T read(Text text, Reading<T> reading) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (Reader in = text.open()) {
            return reading.of(factory.createXMLStreamReader(in));
        } catch (XMLStreamException | RuntimeException e) {
            throw e instanceof XMLStreamException broken && broken.getLocation() != null
                    ? new UnreadableFileException(
                            PhraseCode.DAMAGED_XML_AT_LINE, broken.getLocation().getLineNumber())
                    : new UnreadableFileException(PhraseCode.DAMAGED_XML);
        } catch (OutOfMemoryError e) {
            throw TableFile.valueTooLarge();
        }
    }

    /** At any depth. Returns whether there was one. */
    static boolean toNextElement(XMLStreamReader xml) throws XMLStreamException, UnreadableFileException {
        while (xml.hasNext()) {
            if (xml.next() == XMLStreamReader.DTD) {
                throw new UnreadableFileException(PhraseCode.XML_WITH_DOCTYPE);
            } else if (xml.isStartElement()) {
                return true;
            }
        }
        return false;
    }

    static boolean toNext(XMLStreamReader xml, String name) throws XMLStreamException, UnreadableFileException {
        while (toNextElement(xml)) {
            if (xml.getLocalName().equals(name)) {
                return true;
            }
        }
        return false;
    }

    /** From an element's start, or from the end of one of its children. Returns false at its end. */
    static boolean toNextChild(XMLStreamReader xml) throws XMLStreamException {
        do {
            xml.next();
        } while (!xml.isStartElement() && !xml.isEndElement());
        return xml.isStartElement();
    }

    /** From an element's start to its end. */
    static void skip(XMLStreamReader xml) throws XMLStreamException {
        for (int depth = 1; depth > 0; ) {
            depth += toNextChild(xml) ? 1 : -1;
        }
    }

    /** To the next child of that name, past any others. */
    static boolean toNextChild(XMLStreamReader xml, String name) throws XMLStreamException {
        while (toNextChild(xml)) {
            if (xml.getLocalName().equals(name)) {
                return true;
            }
            skip(xml);
        }
        return false;
    }

    /** The children of that name as sheets, each made of its index and the value of its naming attribute. */
    static List<Sheet> sheets(
            XMLStreamReader xml, String child, String attribute, BiFunction<Integer, String, Sheet> sheet)
            throws XMLStreamException {
        List<Sheet> sheets = new ArrayList<>();
        while (sheets.size() < TableFile.MOST_SHEETS_NAMED && toNextChild(xml, child)) {
            String name = attribute(xml, attribute);
            sheets.add(sheet.apply(sheets.size(), name.isBlank() ? String.valueOf(sheets.size() + 1) : name));
            skip(xml);
        }
        return sheets;
    }

    /** To the start of one of the children of that name; {@code index} counts from 0. */
    static void toChild(XMLStreamReader xml, String name, int index) throws XMLStreamException {
        for (int i = 0; toNextChild(xml, name) && i < index; i++) {
            skip(xml);
        }
    }

    /** In any namespace; empty if it is absent. */
    static String attribute(XMLStreamReader xml, String name) {
        String value = xml.getAttributeValue(null, name);
        return value == null ? "" : value;
    }

    /** An attribute that holds a whole number, which is never less than its default. */
    static int count(XMLStreamReader xml, String name, int least) {
        String value = attribute(xml, name);
        return value.isEmpty() ? least : Math.max(least, Integer.parseInt(value));
    }
}
