package org.cellbench.diagnostics.tables;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.regex.Pattern;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;

/** The tables of a web page, one under the other, as a spreadsheet shows them. Many programs call such a file XLS. */
record HtmlSheet(Text text) implements Sheet {
    private static final Pattern START = Pattern.compile(
            "(?is)\\s*+(?:<\\?xml[^>]*>\\s*+)?(?:<!--.*?-->\\s*+)?<(?:!doctype html|html|head|meta|style|body|div|table|h\\d)\\b");

    private static final int MOST_SPANNED_COLUMNS = 256;

    static boolean suits(Text text) {
        return START.matcher(text.start()).lookingAt();
    }

    @Override
    public String name() {
        return "";
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        Grid grid = new Grid(visitor);
        int[] takenUntilLine = new int[MOST_SPANNED_COLUMNS];
        int line = 0;
        try (Reader in = text.open();
                StreamParser page = new StreamParser(Parser.htmlParser()).parse(in, "")) {
            for (Iterator<Element> elements = page.iterator(); elements.hasNext(); ) {
                Element element = elements.next();
                if (element.nameIs("tr")) {
                    put(element, ++line, takenUntilLine, grid);
                    forget(element);
                    if (!grid.endRows(1)) {
                        return;
                    }
                }
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (OutOfMemoryError e) {
            throw TableFile.valueTooLarge();
        }
        if (line == 0) {
            throw new UnreadableFileException(PhraseCode.WEB_PAGE_WITHOUT_TABLE);
        }
    }

    /** With the line ends before it, which would pile up and slow every later row. */
    private static void forget(Element row) {
        for (Node before = row.previousSibling(); before != null; before = row.previousSibling()) {
            before.remove();
        }
        row.remove();
    }

    /** A cell that spans several rows pushes the cells of the rows below it to the right. */
    private static void put(Element row, int line, int[] takenUntilLine, Grid grid) throws UnreadableFileException {
        int column = 0;
        for (Element cell : row.children()) {
            if (cell.nameIs("td") || cell.nameIs("th")) {
                while (column < takenUntilLine.length && takenUntilLine[column] > line) {
                    column++;
                }
                grid.put(column, cell.text());
                int untilLine = line + span(cell, "rowspan");
                int next = column + span(cell, "colspan");
                for (int i = column; i < Math.min(next, takenUntilLine.length); i++) {
                    takenUntilLine[i] = untilLine;
                }
                column = next;
            }
        }
    }

    private static int span(Element cell, String attribute) {
        String value = cell.attr(attribute);
        return !value.isEmpty() && value.matches("[1-9]\\d{0,3}") ? Integer.parseInt(value) : 1;
    }
}
