package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.SQLException;
import org.cellbench.protocol.Reading;
import org.postgresql.PGConnection;

/** Measures the database alone: one COPY of prepared samples into a table like the one that Node-RED fills. */
final class CopyBaseline {
    private CopyBaseline() {}

    /** The rows come in the order in which testers would send them. */
    static long messagesPerSecond(BenchmarkDatabase postgres, RunTemplate template, int messagesOfEachTester)
            throws IOException, SQLException {
        StringBuilder rows = new StringBuilder();
        for (int from = 0;
                from < messagesOfEachTester * RunTemplate.SAMPLES_PER_MESSAGE;
                from += RunTemplate.SAMPLES_PER_MESSAGE) {
            for (int tester = 1; tester <= ThroughputLoad.TESTERS; tester++) {
                for (Reading each : template.readings().subList(from, from + RunTemplate.SAMPLES_PER_MESSAGE)) {
                    rows.append(tester + "\t1\t" + each.timeMs() + "\t" + each.millivolts() + "\t" + each.milliamps()
                            + "\t" + each.tempDc() + "\n");
                }
            }
        }
        var in = new ByteArrayInputStream(rows.toString().getBytes(UTF_8));
        postgres.jdbc().sql("CREATE TABLE copied " + NodeRedPipeline.TABLE).update();
        long beganNanos = System.nanoTime();
        long copied =
                postgres.connection().unwrap(PGConnection.class).getCopyAPI().copyIn("COPY copied FROM STDIN", in);
        long rate = Math.round(copied * 1e9 / RunTemplate.SAMPLES_PER_MESSAGE / (System.nanoTime() - beganNanos));
        postgres.jdbc().sql("DROP TABLE copied").update();
        return rate;
    }
}
