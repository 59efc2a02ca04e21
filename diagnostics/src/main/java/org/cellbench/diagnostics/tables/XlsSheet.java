package org.cellbench.diagnostics.tables;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.RecordBase;
import org.apache.poi.hssf.record.RecordFactoryInputStream;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.FormulaError;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** One sheet of an XLS workbook of Excel 97 or later, read record by record. */
record XlsSheet(Path file, int index, String name) implements Sheet {
    private interface Reading<T> {
        T of(Book book) throws IOException;
    }

    static List<Sheet> allOf(Path file) throws IOException {
        return read(
                file,
                book -> IntStream.range(0, Math.min(book.sheets.size(), TableFile.MOST_SHEETS_NAMED))
                        .<Sheet>mapToObj(
                                i -> new XlsSheet(file, i, book.sheets.get(i).getSheetname()))
                        .toList());
    }

    static UnreadableFileException tooOld() {
        return new UnreadableFileException(PhraseCode.WORKBOOK_TOO_OLD);
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        read(file, book -> {
            for (int i = 0; i < index; i++) {
                book.skipPart();
            }
            return book.visitSheet(visitor);
        });
    }

    private static <T> T read(Path file, Reading<T> reading) throws IOException {
        try (POIFSFileSystem parts = new POIFSFileSystem(file.toFile(), true);
                InputStream in = workbookIn(parts.getRoot())) {
            return reading.of(new Book(new RecordFactoryInputStream(in, false)));
        } catch (UnreadableFileException e) {
            throw e;
        } catch (EncryptedDocumentException e) {
            throw TableFile.hasPassword();
        } catch (IOException | RuntimeException e) {
            // The library reports a broken workbook by whatever exception it runs into.
            throw TableFile.damagedWorkbook();
        } catch (OutOfMemoryError e) {
            throw TableFile.valueTooLarge();
        }
    }

    private static InputStream workbookIn(DirectoryNode root) throws IOException {
        if (root.hasEntryCaseInsensitive("Workbook")) {
            return root.createDocumentInputStream(root.getEntryCaseInsensitive("Workbook"));
        } else if (root.hasEntryCaseInsensitive("EncryptedPackage")) {
            // An XLSX workbook with a password is wrapped in the container of XLS.
            throw TableFile.hasPassword();
        }
        throw root.hasEntryCaseInsensitive("Book") ? tooOld() : TableFile.damagedWorkbook();
    }

    /** The records, and what the first of them say of the whole workbook. */
    private static final class Book {
        final List<BoundSheetRecord> sheets = new ArrayList<>();

        private final RecordFactoryInputStream records;
        private final List<Integer> formatIdByStyle = new ArrayList<>();
        private final Map<Integer, String> formatById = new HashMap<>();
        private SSTRecord texts = new SSTRecord();
        private CellText cellText = new CellText(false);

        Book(RecordFactoryInputStream records) throws UnreadableFileException {
            this.records = records;
            for (RecordBase each = next(); !(each instanceof EOFRecord); each = next()) {
                if (each instanceof BOFRecord start && start.getVersion() < BOFRecord.VERSION) {
                    throw tooOld();
                } else if (each instanceof BoundSheetRecord sheet) {
                    // The shared texts follow, and end where the first sheet begins.
                    if (sheets.isEmpty() && sheet.getPositionOfBof() > TableFile.MAX_HELD_PART_BYTES) {
                        throw TableFile.tooMuchText();
                    }
                    sheets.add(sheet);
                } else if (each instanceof ExtendedFormatRecord style) {
                    formatIdByStyle.add((int) style.getFormatIndex());
                } else if (each instanceof FormatRecord format) {
                    formatById.put(format.getIndexCode(), format.getFormatString());
                } else if (each instanceof DateWindow1904Record dates) {
                    cellText = new CellText(dates.getWindowing() == 1);
                } else if (each instanceof SSTRecord shared) {
                    texts = shared;
                }
            }
            sheets.sort(Comparator.comparingInt(BoundSheetRecord::getPositionOfBof));
        }

        private RecordBase next() throws UnreadableFileException {
            RecordBase next = records.nextRecord();
            if (next == null) {
                throw TableFile.damagedWorkbook();
            }
            return next;
        }

        /** A sheet is a part, and so is each chart within it. */
        void skipPart() throws UnreadableFileException {
            next();
            skipRestOfPart();
        }

        private void skipRestOfPart() throws UnreadableFileException {
            for (int depth = 1; depth > 0; ) {
                RecordBase each = next();
                depth += each instanceof BOFRecord ? 1 : each instanceof EOFRecord ? -1 : 0;
            }
        }

        /** Returns whether the visitor saw all of it. */
        boolean visitSheet(Visitor visitor) throws UnreadableFileException {
            if (!(next() instanceof BOFRecord start) || start.getType() != BOFRecord.TYPE_WORKSHEET) {
                return true;
            }
            Grid grid = new Grid(visitor);
            for (RecordBase each = next(); !(each instanceof EOFRecord); each = next()) {
                if (each instanceof BOFRecord) {
                    skipRestOfPart();
                } else if (each instanceof CellValueRecordInterface cell) {
                    String text = text(cell);
                    if (!text.isEmpty() && !grid.moveTo(cell.getRow() + 1)) {
                        return false;
                    }
                    grid.put(cell.getColumn(), text);
                }
            }
            return grid.endRows(1);
        }

        private String text(CellValueRecordInterface cell) throws UnreadableFileException {
            if (cell instanceof NumberRecord number) {
                return number(number.getValue(), cell);
            } else if (cell instanceof LabelSSTRecord shared) {
                return texts.getString(shared.getSSTIndex()).getString();
            } else if (cell instanceof LabelRecord label) {
                return label.getValue();
            } else if (cell instanceof BoolErrRecord flag) {
                return flag.isBoolean() ? String.valueOf(flag.getBooleanValue()) : error(flag.getErrorValue());
            }
            return cell instanceof FormulaRecord formula ? result(formula) : "";
        }

        private String result(FormulaRecord formula) throws UnreadableFileException {
            return switch (formula.getCachedResultType()) {
                case NUMERIC -> number(formula.getValue(), formula);
                case BOOLEAN -> String.valueOf(formula.getCachedBooleanValue());
                case ERROR -> error(formula.getCachedErrorValue());
                default -> formula.hasCachedResultString() ? textThatFollows() : "";
            };
        }

        /** The definition of a shared formula may come between. */
        private String textThatFollows() throws UnreadableFileException {
            for (int tries = 0; tries < 2; tries++) {
                if (next() instanceof StringRecord result) {
                    return result.getString();
                }
            }
            throw TableFile.damagedWorkbook();
        }

        private static String error(int code) {
            return FormulaError.forInt(code).getString();
        }

        private String number(double value, CellValueRecordInterface cell) {
            int formatId = cell.getXFIndex() < formatIdByStyle.size() ? formatIdByStyle.get(cell.getXFIndex()) : 0;
            return cellText.formatted(value, CellText.digitsOf(value), formatId, formatById.getOrDefault(formatId, ""));
        }
    }
}
