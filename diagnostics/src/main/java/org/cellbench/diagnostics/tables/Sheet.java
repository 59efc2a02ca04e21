package org.cellbench.diagnostics.tables;

import java.io.IOException;

/** Rows that can be gone through more than once: a worksheet, a test in an XML file, or one way to split a text. */
public interface Sheet {
    interface Visitor {
        /** Whether to go on. */
        boolean visit(Row row) throws UnreadableFileException;
    }

    /** Empty for text. */
    String name();

    /** Leaves out empty rows. */
    void scan(Visitor visitor) throws IOException;

    /** The same, for a file whose cells may hold notes of many lines. */
    default Sheet withLongCells() {
        return this;
    }

    /** Whether its last row may have been cut short, as by a power failure. */
    default boolean endsAbruptly() {
        return false;
    }
}
