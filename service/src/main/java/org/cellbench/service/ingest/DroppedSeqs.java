package org.cellbench.service.ingest;

import static java.util.Objects.requireNonNull;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.runs.SeqSpan;
import org.cellbench.service.testers.Boot;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores the seqs that were dropped or unusable. With the ledger, they show when a run is complete. */
@Component
record DroppedSeqs(JdbcClient jdbc) {
    void mark(long bootId, List<UpMessage.SeqRange> dropped) {
        jdbc.sql("INSERT INTO hole SELECT ?, * FROM unnest(?::bigint[], ?::bigint[]) ON CONFLICT DO NOTHING")
                .param(bootId)
                .param(dropped.stream().mapToLong(UpMessage.SeqRange::first).toArray())
                .param(dropped.stream().mapToLong(UpMessage.SeqRange::last).toArray())
                .update();
    }

    /** Finds the spans whose every seq was received or dropped, and counts the messages that each has lost. */
    Map<SeqSpan, Long> lostInSettled(Collection<SeqSpan> asked, Map<Boot, Long> bootIds) {
        Map<SeqSpan, Long> settled = new HashMap<>();
        if (asked.isEmpty()) {
            return settled;
        }
        List<SeqSpan> spans = List.copyOf(asked);
        jdbc.sql("""
                        SELECT place, pages, taken, firsts, lasts
                        FROM unnest(?::bigint[], ?::bigint[], ?::bigint[]) WITH ORDINALITY AS s (boot_id, first_seq, last_seq, place),
                        LATERAL (SELECT array_agg(page) AS pages, array_agg(taken) AS taken FROM ledger_page
                                 WHERE boot_id = s.boot_id AND page BETWEEN s.first_seq / 64 AND s.last_seq / 64) AS come,
                        LATERAL (SELECT array_agg(lower(part)) AS firsts, array_agg(upper(part) - 1) AS lasts FROM unnest((
                                     SELECT range_agg(int8range(h.first_seq, h.last_seq, '[]') * int8range(s.first_seq, s.last_seq, '[]'))
                                     FROM hole h WHERE boot_id = s.boot_id AND h.last_seq >= s.first_seq AND h.first_seq <= s.last_seq)) AS part) AS holes""")
                .param(spans.stream()
                        .mapToLong(each -> requireNonNull(bootIds.get(each.boot())))
                        .toArray())
                .param(spans.stream().mapToLong(SeqSpan::firstSeq).toArray())
                .param(spans.stream().mapToLong(SeqSpan::lastSeq).toArray())
                .query(row -> {
                    SeqSpan span = spans.get(row.getInt("place") - 1);
                    TakenSeqs come = new TakenSeqs(longs(row, "pages"), longs(row, "taken"));
                    List<Long> firsts = longs(row, "firsts");
                    List<Long> lasts = longs(row, "lasts");
                    long unfilled = 0;
                    for (int i = 0; i < firsts.size(); i++) {
                        unfilled += come.lacking(firsts.get(i), lasts.get(i));
                    }
                    if (come.lacking(span.firstSeq(), span.lastSeq()) == unfilled) {
                        settled.put(span, unfilled);
                    }
                });
        return settled;
    }

    private static List<Long> longs(ResultSet row, String column) throws SQLException {
        Array array = row.getArray(column);
        return array == null ? List.of() : List.of((Long[]) array.getArray());
    }
}
