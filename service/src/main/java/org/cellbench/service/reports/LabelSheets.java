package org.cellbench.service.reports;

import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.ByteMatrix;
import com.google.zxing.qrcode.encoder.Encoder;
import com.lowagie.text.Rectangle;
import com.lowagie.text.pdf.ColumnText;
import com.lowagie.text.pdf.PdfContentByte;
import java.awt.Color;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cellbench.service.fleet.FleetRow;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;

/** Sheets of sticky labels, each with a QR code that opens its battery's page. */
final class LabelSheets {
    static final int MAX_LABELS = 3_000;

    private static final float PT_PER_MM = 72 / 25.4f;
    /** This margin is also the QR code's quiet zone, and the edge that a printer cannot reach. */
    private static final float INSET_PT = 4 * PT_PER_MM;

    private static final float MIN_TAG_PT = 7;

    /** The labels are centred on the sheet, in three columns. */
    enum Paper {
        A4(210, 297, 8, 70, 70, 37),
        LETTER(215.9f, 279.4f, 10, 66.675f, 69.85f, 25.4f);

        private static final int COLUMNS = 3;

        private final float widthPt;
        private final float heightPt;
        private final int rows;
        private final float labelWidthPt;
        private final float pitchPt;
        private final float labelHeightPt;

        Paper(float widthMm, float heightMm, int rows, float labelWidthMm, float pitchMm, float labelHeightMm) {
            this.widthPt = widthMm * PT_PER_MM;
            this.heightPt = heightMm * PT_PER_MM;
            this.rows = rows;
            this.labelWidthPt = labelWidthMm * PT_PER_MM;
            this.pitchPt = pitchMm * PT_PER_MM;
            this.labelHeightPt = labelHeightMm * PT_PER_MM;
        }

        int labels() {
            return rows * COLUMNS;
        }

        /** Returns the printable area of the label at that place. */
        private Rectangle inside(int place) {
            float left = (widthPt - (COLUMNS - 1) * pitchPt - labelWidthPt) / 2 + (place % COLUMNS) * pitchPt;
            int row = place / COLUMNS;
            float top = (heightPt + rows * labelHeightPt) / 2 - row * labelHeightPt;
            float insetPt = Math.min(INSET_PT * 1.25f, labelHeightPt / 8);
            return new Rectangle(
                    left + INSET_PT, top - labelHeightPt + insetPt, left + labelWidthPt - INSET_PT, top - insetPt);
        }
    }

    private LabelSheets() {}

    /** Skips the first {@code used} labels of the first sheet. */
    static byte[] of(List<FleetRow> batteries, String baseUrl, Paper paper, int used) {
        PdfDocument pdf =
                new PdfDocument(Messages.of("labelSheet.title"), new Rectangle(paper.widthPt, paper.heightPt), null);
        int place = used;
        for (FleetRow battery : batteries) {
            if (place == paper.labels()) {
                pdf.newPage();
                place = 0;
            }
            Rectangle box = paper.inside(place++);
            drawCode(pdf.canvas(), baseUrl + Formats.batteryPath(battery.tag()), box);
            write(pdf.canvas(), battery, box);
        }
        return pdf.finish();
    }

    private static void drawCode(PdfContentByte canvas, String url, Rectangle box) {
        ByteMatrix modules;
        try {
            modules = Encoder.encode(url, ErrorCorrectionLevel.M).getMatrix();
        } catch (WriterException e) {
            throw new IllegalStateException("No QR code holds an address of " + url.length() + " characters", e);
        }
        float modulePt = box.getHeight() / modules.getWidth();
        canvas.setColorFill(Color.BLACK);
        for (int y = 0; y < modules.getHeight(); y++) {
            for (int x = 0; x < modules.getWidth(); x++) {
                if (modules.get(x, y) == 1) {
                    canvas.rectangle(
                            box.getLeft() + x * modulePt, box.getTop() - (y + 1) * modulePt, modulePt, modulePt);
                }
            }
        }
        canvas.fill();
    }

    /** A long tag gets smaller type. The other lines are cut off if they do not fit. */
    private static void write(PdfContentByte canvas, FleetRow battery, Rectangle box) {
        float left = box.getLeft() + box.getHeight() + INSET_PT * 0.8f;
        float atOnePt = ColumnText.getWidth(PdfStyle.bold(battery.tag(), 1, Color.BLACK));
        float tagPt = Math.max(MIN_TAG_PT, Math.min(13, 0.98f * (box.getRight() - left) / atOnePt));
        ColumnText column = new ColumnText(canvas);
        column.setSimpleColumn(left, box.getBottom(), box.getRight(), box.getTop());
        column.setLeading(0, 1.3f);
        column.addText(PdfStyle.bold(battery.tag(), tagPt, Color.BLACK));
        Stream.of(battery.simulated() ? Messages.of("label.simulated") : null, battery.make(), battery.model())
                .filter(Objects::nonNull)
                .forEach(line -> column.addText(PdfStyle.regular("\n" + line, PdfStyle.SMALL_PT, Color.BLACK)));
        column.go();
    }
}
