package org.cellbench.diagnostics.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class UnusedColumnsTest {
    @Test
    void everyColumnThatHoldsSomethingAndIsNotUsedIsNamed() {
        Row header = new Row(1, List.of("Tag", "Colour", "Empty", "Ah", "", "Late"));
        List<Row> rows = List.of(
                new Row(2, List.of("A", "red", " ", "40", "x")), new Row(3, List.of("B", "", "", "40", "", "1", "2")));

        assertThat(UnusedColumns.of(header, rows, List.of(0, 3)))
                .containsExactly("Colour", "column 5", "Late", "column 7");
    }
}
