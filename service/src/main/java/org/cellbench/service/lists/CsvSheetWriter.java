package org.cellbench.service.lists;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.cellbench.diagnostics.tables.Numbers;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.Preferences;
import org.jspecify.annotations.Nullable;

/** Writes CSV with ISO dates. It uses semicolons and decimal commas if the user's language does. */
final class CsvSheetWriter implements SheetWriter {
    private static final Pattern COMMA_IN_TEXT = Pattern.compile(",\\D");

    /** A spreadsheet that splits at another separator must not find a formula at the start of a piece. */
    private static final QuoteStrategy ANY_SEPARATOR = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
            return value.indexOf(';') >= 0
                    || value.indexOf('\t') >= 0
                    || (value.indexOf(',') >= 0 && COMMA_IN_TEXT.matcher(value).find());
        }
    };

    private final CsvWriter csv;

    CsvSheetWriter(OutputStream out, boolean byteOrderMark) throws IOException {
        if (byteOrderMark) {
            out.write("\uFEFF".getBytes(UTF_8));
        }
        csv = CsvWriter.builder()
                .fieldSeparator(Preferences.current().language().hasDecimalComma() ? ';' : ',')
                .quoteStrategy(ANY_SEPARATOR)
                .build(out, UTF_8);
    }

    @Override
    public void write(List<Cell> row) {
        csv.writeRecord(row.stream().map(cell -> text(cell.value())).toList());
    }

    private static String text(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            String digits = number.toPlainString();
            // A fourth decimal shows that the mark in 1.234 does not group thousands.
            return Messages.withDecimalMark(Numbers.couldBeThousands(digits) ? digits + "0" : digits);
        } else if (value instanceof LocalDateTime time) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
        }
        return FormulaGuard.added(Objects.toString(value, ""));
    }

    @Override
    public void close() throws IOException {
        csv.close();
    }
}
