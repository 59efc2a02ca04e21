package org.cellbench.service.ingest;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The seqs that are taken on some of one boot's ledger pages. */
final class TakenSeqs {
    private static final int SEQS = LedgerPage.SEQS;

    private final NavigableMap<Long, Long> bitsByPage = new TreeMap<>();

    TakenSeqs(List<Long> pages, List<Long> bits) {
        for (int i = 0; i < pages.size(); i++) {
            bitsByPage.put(pages.get(i), bits.get(i));
        }
    }

    /** Counts the seqs in this range, with both ends included, that are not taken. */
    long lacking(long firstSeq, long lastSeq) {
        long lacking = lastSeq - firstSeq + 1;
        for (Map.Entry<Long, Long> page :
                bitsByPage.subMap(firstSeq / SEQS, true, lastSeq / SEQS, true).entrySet()) {
            long from = Math.max(0, firstSeq - page.getKey() * SEQS);
            long to = Math.min(SEQS - 1, lastSeq - page.getKey() * SEQS);
            lacking -= Long.bitCount(page.getValue() & (-1L << from) & (-1L >>> (SEQS - 1 - to)));
        }
        return lacking;
    }
}
