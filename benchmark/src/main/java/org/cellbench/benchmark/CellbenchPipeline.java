package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellbench.protocol.Secret;

/** Cellbench from its MQTT port to its database, with the given testers enrolled and a battery for each. */
record CellbenchPipeline(
        BenchmarkDatabase postgres,
        ChildProcess service,
        ChildProcess edge,
        int mqttPort,
        ServiceClient administrator,
        String testersPassword,
        long afterRunId)
        implements ThroughputLoad.Sink {

    static CellbenchPipeline start(Workspace workspace, List<String> testers) throws Exception {
        Deployment deployment = new Deployment(workspace);
        ChildProcess service = deployment.startService();
        String password = Secret.generate();
        deployment
                .postgres()
                .jdbc()
                .sql("""
                        INSERT INTO tester (id, site_id, name, password_hash, simulated)
                        SELECT each, site.id, each, ?, true FROM unnest(?::text[]) AS each, site""")
                .param(Secret.hash(password))
                .param(testers.toArray(String[]::new))
                .update();
        ServiceClient administrator = deployment.administrator();
        String inventory = testers.stream()
                .map(id -> id + ",flooded,6,60,500\n")
                .collect(Collectors.joining("", "tag,chemistry,cells,ratedAh,ratedCca\n", ""));
        administrator.send(
                administrator
                        .request("/api/v1/imports/batteries?site=" + Deployment.SITE)
                        .POST(HttpRequest.BodyPublishers.ofString(inventory, UTF_8)),
                HttpResponse.BodyHandlers.discarding());
        return new CellbenchPipeline(
                deployment.postgres(),
                service,
                deployment.startEdge(),
                deployment.mqttPort(),
                administrator,
                password,
                0);
    }

    /** Counts only the runs to come. Summing the earlier ones ten times a second would load the database that is measured. */
    CellbenchPipeline fromNow() {
        return new CellbenchPipeline(
                postgres,
                service,
                edge,
                mqttPort,
                administrator,
                testersPassword,
                postgres.number("SELECT coalesce(max(id), 0) FROM run"));
    }

    long testersOnline() {
        return postgres.number("SELECT count(*) FROM tester WHERE status_at > now() - interval '2 seconds'");
    }

    /** A run that has ended counts only once it is graded, so that no rate leaves a backlog of grading behind. */
    @Override
    public long committed() {
        return postgres.number("SELECT coalesce(sum(sample_count), 0) FROM run WHERE pending_state IS NULL AND id > "
                        + afterRunId)
                / RunTemplate.SAMPLES_PER_MESSAGE;
    }

    @Override
    public int maxInFlight() {
        return 60_000;
    }

    @Override
    public Map<String, ProcessHandle> processes() throws IOException {
        return Map.of("edge", edge.handle(), "service", service.handle(), "postgres", postgres.handle());
    }
}
