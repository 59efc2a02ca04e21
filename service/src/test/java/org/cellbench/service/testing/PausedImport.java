package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** A real import, held after it has changed its batteries and before its commit, as a large one is for a long while. */
public final class PausedImport implements AutoCloseable {
    private final HeldLocks gate;
    private final CompletableFuture<Api.Reply> reply;

    public PausedImport(Workshop shop, String file) throws SQLException {
        TestService.sql("""
                CREATE OR REPLACE FUNCTION pause_import() RETURNS trigger LANGUAGE plpgsql SET lock_timeout = 0 AS $$
                BEGIN PERFORM pg_advisory_xact_lock_shared(hashtext('paused import')); RETURN NULL; END $$;
                CREATE OR REPLACE TRIGGER pause AFTER INSERT ON event_publication
                    FOR EACH ROW WHEN (NEW.listener_id = 'results.batteriesImported') EXECUTE FUNCTION pause_import()""");
        gate = new HeldLocks("SELECT pg_advisory_xact_lock(hashtext('paused import'))");
        reply = HeldLocks.meanwhile(
                () -> shop.api.upload("/imports/batteries?site=" + shop.site, file.getBytes(UTF_8)));
        gate.awaitWaiter();
    }

    public JsonNode finish() throws SQLException {
        gate.close();
        return reply.join().json();
    }

    @Override
    public void close() throws SQLException {
        finish();
        TestService.sql("DROP FUNCTION pause_import CASCADE");
    }

    /** Returns an inventory file that gives each of these batteries the same capacity. */
    public static String inventory(List<String> tags, int ah) {
        return tags.stream().map(tag -> tag + "," + ah).collect(Collectors.joining("\n", "tag,Ah\n", "\n"));
    }
}
