package org.cellbench.service.ingest;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.protocol.Wire;
import org.cellbench.service.testers.Boot;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Records which messages of each boot have been received. Each seq has one bit, which the database lets be set only
 * once, so a repeat is harmless.
 */
@Component
record MessageLedger(JdbcClient jdbc) {
    enum Claim {
        FIRST,
        REPEAT,
        /** An earlier message had the same boot and seq, but other content. */
        CONFLICT
    }

    record Entry(long bootId, long seq, long digest) {
        LedgerPage page() {
            return LedgerPage.of(bootId, seq);
        }
    }

    /** {@code content} is a message as {@link Wire#writeContent} spells it. */
    static long digestOf(byte[] content, MessageDigest sha256) {
        return ByteBuffer.wrap(sha256.digest(content)).getLong();
    }

    /** Returns each boot's row id, and holds its lock until the transaction ends. */
    Map<Boot, Long> lock(Collection<Boot> boots) {
        String[] testers = boots.stream().map(Boot::testerId).toArray(String[]::new);
        String[] names = boots.stream().map(Boot::name).toArray(String[]::new);
        // Both statements lock in a fixed order, so that two batches cannot deadlock.
        jdbc.sql("""
                        INSERT INTO tester_boot (tester_id, boot) SELECT * FROM unnest(?::text[], ?::text[]) AS named (tester_id, boot)
                        WHERE NOT EXISTS (SELECT FROM tester_boot b WHERE (b.tester_id, b.boot) = (named.tester_id, named.boot))
                        ORDER BY 1, 2 ON CONFLICT DO NOTHING""").param(testers).param(names).update();
        Map<Boot, Long> ids = new HashMap<>();
        jdbc.sql("""
                        SELECT tester_id, boot, id FROM tester_boot JOIN unnest(?::text[], ?::text[]) AS named (tester_id, boot) USING (tester_id, boot)
                        ORDER BY id FOR NO KEY UPDATE OF tester_boot""").param(testers).param(names).query(row -> {
            ids.put(new Boot(row.getString(1), row.getString(2)), row.getLong(3));
        });
        return ids;
    }

    /** Returns one claim for each entry, in order. A corrected message may take the seq of an unusable one. */
    List<Claim> claim(List<Entry> entries) {
        Map<LedgerPage, Map<Long, Long>> wanted = new HashMap<>();
        entries.forEach(each ->
                wanted.computeIfAbsent(each.page(), page -> new HashMap<>()).putIfAbsent(each.seq(), each.digest()));

        Map<LedgerPage, Map<Long, Long>> known = read(take(wanted));
        Map<LedgerPage, Map<Long, Long>> rest = new HashMap<>();
        known.forEach((page, earlier) -> {
            Map<Long, Long> others = requireNonNull(wanted.get(page));
            others.keySet().removeAll(earlier.keySet());
            if (!others.isEmpty()) {
                rest.put(page, others);
            }
        });
        if (!take(rest).isEmpty()) {
            throw new ConcurrencyFailureException("The ledger changed although its boot was locked");
        }

        List<Claim> claims = new ArrayList<>();
        for (Entry each : entries) {
            Long earlier =
                    known.computeIfAbsent(each.page(), page -> new HashMap<>()).putIfAbsent(each.seq(), each.digest());
            claims.add(earlier == null ? Claim.FIRST : earlier == each.digest() ? Claim.REPEAT : Claim.CONFLICT);
        }
        return claims;
    }

    /** Takes all the wanted seqs of a page or none. Returns the pages on which one was taken already. */
    private Set<LedgerPage> take(Map<LedgerPage, Map<Long, Long>> wanted) {
        Set<LedgerPage> refused = new HashSet<>(wanted.keySet());
        if (!wanted.isEmpty()) {
            jdbc.sql("""
                            INSERT INTO ledger_page AS p SELECT * FROM unnest(?::bigint[], ?::bigint[], ?::bigint[], ?::bytea[])
                            ON CONFLICT (boot_id, page) DO UPDATE SET taken = p.taken | excluded.taken, digests = p.digests || excluded.digests
                            WHERE p.taken & excluded.taken = 0 RETURNING boot_id, page""")
                    .param(wanted.keySet().stream()
                            .mapToLong(LedgerPage::bootId)
                            .toArray())
                    .param(wanted.keySet().stream()
                            .mapToLong(LedgerPage::number)
                            .toArray())
                    .param(wanted.values().stream().mapToLong(LedgerPage::taken).toArray())
                    .param(wanted.values().stream().map(LedgerPage::digests).toArray(byte[][]::new))
                    .query(row -> {
                        refused.remove(new LedgerPage(row.getLong(1), row.getLong(2)));
                    });
        }
        return refused;
    }

    private Map<LedgerPage, Map<Long, Long>> read(Set<LedgerPage> pages) {
        Map<LedgerPage, Map<Long, Long>> contents = new HashMap<>();
        if (!pages.isEmpty()) {
            jdbc.sql(
                            "SELECT boot_id, page, digests FROM ledger_page JOIN unnest(?::bigint[], ?::bigint[]) AS named (boot_id, page) USING (boot_id, page)")
                    .param(pages.stream().mapToLong(LedgerPage::bootId).toArray())
                    .param(pages.stream().mapToLong(LedgerPage::number).toArray())
                    .query(row -> {
                        LedgerPage page = new LedgerPage(row.getLong(1), row.getLong(2));
                        contents.put(page, page.digestBySeq(row.getBytes(3)));
                    });
        }
        return contents;
    }
}
