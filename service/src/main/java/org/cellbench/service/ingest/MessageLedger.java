package org.cellbench.service.ingest;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Which messages of each boot have come. Its unique key is what makes a repeat harmless. */
@Repository
class MessageLedger {
    enum Claim {
        FIRST,
        REPEAT,
        /** The same boot and seq as an earlier message, with other content. */
        CONFLICT
    }

    private final JdbcClient jdbc;

    MessageLedger(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Returns the boot's row id, and holds its lock until the transaction ends. */
    long lockBoot(String testerId, String boot) {
        return jdbc.sql("""
                        INSERT INTO tester_boot (tester_id, boot) VALUES (?, ?)
                        ON CONFLICT (tester_id, boot) DO UPDATE SET boot = excluded.boot RETURNING id""").params(testerId, boot).query(Long.class).single();
    }

    /** A hole may still be filled, so a corrected message can follow an unusable one. */
    Claim claim(long bootId, UpMessage message) {
        long seq = message.header().key().seq();
        long digest = ByteBuffer.wrap(Secret.sha256(Wire.writeContent(message))).getLong();
        int claimed = jdbc.sql("INSERT INTO message (boot_id, seq, digest) VALUES (?, ?, ?) ON CONFLICT DO NOTHING")
                .params(bootId, seq, digest)
                .update();
        if (claimed == 1) {
            return Claim.FIRST;
        }
        long earlier = jdbc.sql("SELECT digest FROM message WHERE boot_id = ? AND seq = ?")
                .params(bootId, seq)
                .query(Long.class)
                .single();
        return earlier == digest ? Claim.REPEAT : Claim.CONFLICT;
    }

    /** Nobody need wait for these any longer. */
    void markHoles(long bootId, List<UpMessage.SeqRange> holes) {
        if (!holes.isEmpty()) {
            jdbc.sql("INSERT INTO hole SELECT ?, * FROM unnest(?::bigint[], ?::bigint[]) ON CONFLICT DO NOTHING")
                    .param(bootId)
                    .param(holes.stream().mapToLong(UpMessage.SeqRange::first).toArray())
                    .param(holes.stream().mapToLong(UpMessage.SeqRange::last).toArray())
                    .update();
        }
    }

    OptionalLong holesIfAllAccountedFor(long bootId, long firstSeq, long lastSeq) {
        return jdbc.sql("""
                        WITH holes AS MATERIALIZED (
                            SELECT coalesce(range_agg(int8range(first_seq, last_seq, '[]') * int8range(:first, :last, '[]')), '{}') AS seqs
                            FROM hole WHERE boot_id = :boot AND last_seq >= :first AND first_seq <= :last)
                        SELECT count(*), count(*) FILTER (WHERE NOT seq <@ seqs),
                               (SELECT coalesce(sum(upper(part) - lower(part)), 0) FROM holes, unnest(seqs) AS part)
                        FROM message, holes WHERE boot_id = :boot AND seq BETWEEN :first AND :last""")
                .params(Map.of("boot", bootId, "first", firstSeq, "last", lastSeq))
                .query((row, number) -> row.getLong(2) + row.getLong(3) == lastSeq - firstSeq + 1
                        ? OptionalLong.of(lastSeq - firstSeq + 1 - row.getLong(1))
                        : OptionalLong.empty())
                .single();
    }
}
