package org.cellbench.service.lists;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.cellbench.service.testing.TestService;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;

class ListSqlBuilderTest {
    private static final int ROWS = 24_000;
    private static final int ROWS_PER_CODE = 4_000;
    private static final int PAGE_ROWS = 20;
    private static final String TABLE =
            "(SELECT n, (n / %d)::text AS code FROM generate_series(1::bigint, %d) n) t".formatted(ROWS_PER_CODE, ROWS);
    private static final List<Column<Long>> COLUMNS = List.of(
            Column.<Long>of("number", "Number", Cell::exact).sortedByIndex("t.n"),
            Column.<Long>of("code", "Code", Cell::exact).sortedByCode("t.code", TABLE));

    /** The filters range from those that fill a page at once to those whose rows all lie beyond where the index is left. */
    @ParameterizedTest
    @CsvSource({"1, 0", "3, 0", "300, 0", "700, 0", "1, 9990", "1, 15000", "7, 23900", "1, 24000"})
    void aFilteredPageIsTheSameWhetherOrNotAnIndexFindsIt(int every, int above) {
        Comparator<Long> byNumber = Comparator.naturalOrder();
        Comparator<Long> byCode = Comparator.comparing(n -> n / ROWS_PER_CODE);
        Map.of("number", byNumber, "-number", byNumber.reversed(), "code", byCode, "-code", byCode.reversed())
                .forEach((sort, order) -> {
                    Rows<Long> rows = new ListSqlBuilder(
                                    TestService.CONTEXT.getBean(JdbcClient.class),
                                    TABLE,
                                    new ListQuery(Map.of("sort", sort)))
                            .where("t.n % ? = 0", every)
                            .where("t.n > ?", above)
                            .loadedRows("t.n", Function.identity(), COLUMNS, "t.n DESC");
                    List<Long> expected = LongStream.rangeClosed(above + 1L, ROWS)
                            .filter(n -> n % every == 0)
                            .boxed()
                            .sorted(order.thenComparing(byNumber.reversed()))
                            .toList();

                    for (int skip : List.of(0, PAGE_ROWS)) {
                        assertThat(rows.slice(skip, PAGE_ROWS))
                                .as("sorted by %s, after %d rows", sort, skip)
                                .isEqualTo(expected.stream()
                                        .skip(skip)
                                        .limit(PAGE_ROWS)
                                        .toList());
                    }
                });
    }
}
