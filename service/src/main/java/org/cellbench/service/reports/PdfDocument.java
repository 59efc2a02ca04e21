package org.cellbench.service.reports;

import com.lowagie.text.Document;
import com.lowagie.text.Element;
import com.lowagie.text.PageSize;
import com.lowagie.text.Paragraph;
import com.lowagie.text.Phrase;
import com.lowagie.text.Rectangle;
import com.lowagie.text.pdf.ColumnText;
import com.lowagie.text.pdf.PdfContentByte;
import com.lowagie.text.pdf.PdfName;
import com.lowagie.text.pdf.PdfPCell;
import com.lowagie.text.pdf.PdfPTable;
import com.lowagie.text.pdf.PdfPageEventHelper;
import com.lowagie.text.pdf.PdfString;
import com.lowagie.text.pdf.PdfWriter;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.Preferences;
import org.jspecify.annotations.Nullable;

/** Builds a PDF document, and the blocks that the reports consist of. */
final class PdfDocument {
    static final float MARGIN_PT = 42;
    static final float WIDTH_PT = PageSize.A4.getWidth() - 2 * MARGIN_PT;

    private static final float GAP_PT = 10;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Document document;
    private final PdfWriter writer;

    /** With a {@code footer}, the pages are numbered. */
    PdfDocument(String title, Rectangle paper, @Nullable String footer) {
        document = new Document(paper, MARGIN_PT, MARGIN_PT, MARGIN_PT, MARGIN_PT);
        writer = PdfWriter.getInstance(document, bytes);
        // Ligatures would make the text unsearchable.
        document.setGlyphSubstitutionEnabled(false);
        if (footer != null) {
            writer.setPageEvent(new PdfPageEventHelper() {
                @Override
                public void onEndPage(PdfWriter to, Document page) {
                    ColumnText.showTextAligned(
                            to.getDirectContent(),
                            Element.ALIGN_RIGHT,
                            PdfStyle.small(footer + " · " + to.getPageNumber()),
                            page.right(),
                            MARGIN_PT / 2,
                            0);
                }
            });
        }
        document.addTitle(title);
        document.addCreator("Cellbench");
        document.open();
        writer.getExtraCatalog()
                .put(
                        PdfName.LANG,
                        new PdfString(Preferences.current().language().tag()));
    }

    PdfContentByte canvas() {
        return writer.getDirectContent();
    }

    void newPage() {
        document.newPage();
    }

    /** The block may continue on further pages. */
    void add(PdfPTable block) {
        block.setSpacingAfter(GAP_PT);
        document.add(block);
    }

    /** Shrinks the blocks if they would not fit, so that nothing is cut off. */
    void addOnOnePage(List<PdfPTable> blocks) {
        float heightPt = (float) blocks.stream()
                .mapToDouble(block -> block.getTotalHeight() + GAP_PT)
                .sum();
        float scale = Math.min(1, (document.top() - document.bottom()) / heightPt);
        PdfContentByte canvas = canvas();
        canvas.saveState();
        canvas.concatCTM(scale, 0, 0, scale, document.left(), document.top());
        float y = 0;
        for (PdfPTable block : blocks) {
            y = block.writeSelectedRows(0, -1, 0, y, canvas) - GAP_PT;
        }
        canvas.restoreState();
    }

    byte[] finish() {
        document.close();
        return bytes.toByteArray();
    }

    /** Makes a table of the page's width, with columns of these relative widths. */
    static PdfPTable table(float... widths) {
        PdfPTable table = new PdfPTable(widths);
        table.setTotalWidth(WIDTH_PT);
        table.setLockedWidth(true);
        return table;
    }

    static PdfPCell cell(Phrase... lines) {
        PdfPCell cell = new PdfPCell();
        cell.setBorder(Rectangle.NO_BORDER);
        cell.setPadding(0);
        cell.setPaddingBottom(3);
        cell.setPaddingRight(6);
        for (Phrase line : lines) {
            Paragraph paragraph = new Paragraph(line);
            paragraph.setLeading(0, 1.35f);
            paragraph.setSpacingAfter(line.getFont().getSize() / 8);
            cell.addElement(paragraph);
        }
        return cell;
    }

    static PdfPTable text(Phrase... lines) {
        PdfPTable table = table(1);
        table.addCell(cell(lines));
        return table;
    }

    static Phrase heading(String text) {
        return PdfStyle.bold(text, 11, PdfStyle.INK);
    }

    static PdfPTable masthead(String title, String subtitle) {
        PdfPTable table = table(6, 1);
        for (PdfPCell cell : List.of(
                cell(
                        PdfStyle.bold(title, 17, PdfStyle.INK),
                        PdfStyle.regular(subtitle, PdfStyle.BODY_PT, PdfStyle.QUIET)),
                cell(PdfStyle.bold("Cellbench", 11, PdfStyle.ACCENT)))) {
            cell.setBorder(Rectangle.BOTTOM);
            cell.setBorderColor(PdfStyle.ACCENT);
            cell.setBorderWidth(1.5f);
            cell.setPaddingBottom(9);
            table.addCell(cell);
        }
        return table;
    }

    static PdfPTable boxed(String tone, Phrase... lines) {
        PdfPCell cell = cell(lines);
        cell.setBorder(Rectangle.BOX);
        cell.setBorderColor(PdfStyle.colourOf(tone));
        cell.setBorderWidth(1.5f);
        cell.setPadding(10);
        cell.setPaddingTop(3);
        PdfPTable table = table(1);
        table.addCell(cell);
        return table;
    }

    static PdfPTable headline(String tone, String verdict, String advice) {
        return boxed(tone, PdfStyle.toned(tone, verdict, 22), PdfStyle.regular(advice, 11, PdfStyle.INK));
    }

    static PdfPTable bullets(String title, List<String> lines) {
        return text(Stream.concat(Stream.of(heading(title)), lines.stream().map(line -> PdfStyle.body("• " + line)))
                .toArray(Phrase[]::new));
    }

    static PdfPTable simulatedNotice() {
        return boxed("unknown", PdfStyle.bold(Messages.of("report.warning.simulated"), PdfStyle.BODY_PT, PdfStyle.INK));
    }

    /** Lays out each value under its label, in the given number of columns. */
    static PdfPTable facts(Map<String, String> values, int columns, float valuePt) {
        float[] widths = new float[columns];
        Arrays.fill(widths, 1);
        PdfPTable table = table(widths);
        values.forEach((label, value) -> {
            PdfPCell cell = cell(
                    PdfStyle.small(label),
                    valuePt > PdfStyle.BODY_PT ? PdfStyle.bold(value, valuePt, PdfStyle.INK) : PdfStyle.body(value));
            cell.setPaddingBottom(6);
            table.addCell(cell);
        });
        table.getDefaultCell().setBorder(Rectangle.NO_BORDER);
        table.completeRow();
        return table;
    }

    /** Lays out a list as its page shows it. The title and the header are repeated on every page. */
    static <T> PdfPTable list(String title, List<Column<T>> columns, List<T> rows, float... widths) {
        PdfPTable table = table(widths);
        PdfPCell caption = cell(heading(title));
        caption.setColspan(widths.length);
        table.addCell(caption);
        columns.forEach(column -> table.addCell(cell(PdfStyle.small(column.label()))));
        table.setHeaderRows(2);
        for (T row : rows) {
            for (Column<T> column : columns) {
                table.addCell(ruled(column.cell().apply(row)));
            }
        }
        return table;
    }

    private static PdfPCell ruled(Cell content) {
        Phrase text = content.tone() == null
                ? PdfStyle.regular(content.text(), 8, PdfStyle.INK)
                : PdfStyle.toned(content.tone(), content.text(), 8);
        PdfPCell cell = content.note() == null ? cell(text) : cell(text, PdfStyle.small(content.note()));
        cell.setBorder(Rectangle.TOP);
        cell.setBorderColor(PdfStyle.LINE);
        cell.setPaddingBottom(5);
        return cell;
    }
}
