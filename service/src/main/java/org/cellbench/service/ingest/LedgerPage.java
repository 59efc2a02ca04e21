package org.cellbench.service.ingest;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** Identifies a row of the table {@code ledger_page}, and encodes and decodes its columns. */
record LedgerPage(long bootId, long number) {
    static final int SEQS = Long.SIZE;

    private static final int ENTRY_BYTES = 1 + Long.BYTES;

    static LedgerPage of(long bootId, long seq) {
        return new LedgerPage(bootId, seq / SEQS);
    }

    static long taken(Map<Long, Long> digestBySeq) {
        return digestBySeq.keySet().stream()
                .mapToLong(seq -> 1L << (seq % SEQS))
                .sum();
    }

    static byte[] digests(Map<Long, Long> digestBySeq) {
        ByteBuffer out = ByteBuffer.allocate(digestBySeq.size() * ENTRY_BYTES);
        digestBySeq.forEach((seq, digest) -> out.put((byte) (seq % SEQS)).putLong(digest));
        return out.array();
    }

    Map<Long, Long> digestBySeq(byte[] digests) {
        Map<Long, Long> bySeq = new HashMap<>();
        for (ByteBuffer in = ByteBuffer.wrap(digests); in.hasRemaining(); ) {
            bySeq.put(number * SEQS + in.get(), in.getLong());
        }
        return bySeq;
    }
}
