package org.cellbench.service.reports;

import com.lowagie.text.Font;
import com.lowagie.text.Phrase;
import com.lowagie.text.pdf.BaseFont;
import java.awt.Color;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.core.io.ClassPathResource;

/** The fonts and colours of the PDFs. The fonts are embedded, since names come in any script. */
final class PdfStyle {
    static final Color INK = new Color(0x13232e);
    static final Color QUIET = new Color(0x55666f);
    static final Color LINE = new Color(0xdce2e7);
    static final Color ACCENT = new Color(0x08705d);
    static final Color SECOND = new Color(0xb35a12);

    static final float SMALL_PT = 7.5f;
    static final float BODY_PT = 9;

    private static final BaseFont REGULAR = load("DejaVuSans.ttf");
    private static final BaseFont BOLD = load("DejaVuSans-Bold.ttf");

    private static final Map<String, Color> TONES = Map.of(
            "good",
            new Color(0x15733a),
            "warn",
            new Color(0x8f5a00),
            "bad",
            new Color(0xb8232b),
            "charge",
            new Color(0x1a5fb4),
            "retest",
            new Color(0x6b45b5));
    private static final Map<String, String> SIGNS =
            Map.of("good", "✔", "warn", "⚠", "bad", "✖", "charge", "⚡", "retest", "↻");

    private PdfStyle() {}

    static Phrase body(String text) {
        return regular(text, BODY_PT, INK);
    }

    static Phrase small(String text) {
        return regular(text, SMALL_PT, QUIET);
    }

    static Phrase regular(String text, float sizePt, Color colour) {
        return new Phrase(printable(text, REGULAR), new Font(REGULAR, sizePt, Font.NORMAL, colour));
    }

    static Phrase bold(String text, float sizePt, Color colour) {
        return new Phrase(printable(text, BOLD), new Font(BOLD, sizePt, Font.NORMAL, colour));
    }

    /** Adds the tone's symbol, since a printer may have no colour. */
    static Phrase toned(String tone, String text, float sizePt) {
        return bold(SIGNS.getOrDefault(tone, "?") + " " + text, sizePt, colourOf(tone));
    }

    static Color colourOf(String tone) {
        return TONES.getOrDefault(tone, QUIET);
    }

    /** Prints the code of a character that the font lacks. Otherwise two different tags might print alike. */
    private static String printable(String text, BaseFont font) {
        return text.codePoints()
                .mapToObj(point -> point == '\n' || (Character.isBmpCodePoint(point) && font.charExists(point))
                        ? Character.toString(point)
                        : "[U+%04X]".formatted(point))
                .collect(Collectors.joining());
    }

    private static BaseFont load(String file) {
        try {
            byte[] font = new ClassPathResource("net/sf/jasperreports/fonts/dejavu/" + file).getContentAsByteArray();
            return BaseFont.createFont(file, BaseFont.IDENTITY_H, BaseFont.EMBEDDED, true, font, null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
