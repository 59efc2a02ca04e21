package org.cellbench.benchmark;

import static org.cellbench.benchmark.BenchCommand.requireWithin;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.postgres.FreePort;
import org.cellbench.protocol.Secret;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

@Command(
        name = "workshops",
        description = "Measure two replicas with many small edge agents, and their return after an outage.")
final class WorkshopsCommand implements Callable<Integer> {
    private static final int TESTERS_EACH = 4;
    private static final int MAX_AGENTS = 1_000;
    private static final int MAX_SECONDS = 3_600;
    private static final int MAX_BACKLOG_MINUTES = 120;

    @Option(names = "--json", description = "Print the figures as JSON.")
    boolean json;

    @Option(names = "--agents", paramLabel = "N", description = "Each is at a site of its own, with four testers.")
    int agents = 500;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "The steady load is timed for this long, after as long a warm-up.")
    int seconds = 120;

    @Option(
            names = "--backlog-minutes",
            paramLabel = "N",
            description = "Each agent returns with this much in its spool.")
    int backlogMinutes = 60;

    @Option(names = "--scratch", paramLabel = "DIR", description = "On the disk to be measured (the temporary folder).")
    @Nullable
    Path scratchParent;

    @Override
    public Integer call() throws Exception {
        requireWithin("--agents", agents, 1, MAX_AGENTS);
        requireWithin("--seconds", seconds, 1, MAX_SECONDS);
        requireWithin("--backlog-minutes", backlogMinutes, 1, MAX_BACKLOG_MINUTES);
        WorkshopsReport report;
        try (Workspace workspace = new Workspace(scratchParent)) {
            report = measure(workspace);
        }
        System.out.println(json ? JsonMapper.shared().writeValueAsString(report) : report.text());
        if (report.lost() > 0) {
            throw new IOException(report.lost() + " messages did not reach the database as they were sent");
        }
        return 0;
    }

    private WorkshopsReport measure(Workspace workspace) throws Exception {
        System.err.println("Starting two replicas");
        Deployment deployment = new Deployment(workspace);
        BenchmarkDatabase postgres = deployment.postgres();
        List<Integer> ports = List.of(deployment.httpPort(), FreePort.onLoopback());
        ChildProcess first = deployment.startService();
        ServiceClient administrator = deployment.administrator();
        List<String> tokens =
                IntStream.range(0, agents).mapToObj(each -> Secret.generate()).toList();
        enrol(postgres, administrator, tokens);
        ChildProcess second = deployment.startReplica(ports.get(1));

        TesterPool pool = workspace.start(TesterPool::new);
        var load = new WorkshopsLoad(
                postgres,
                administrator,
                pool,
                Map.of("replica1", first.handle(), "replica2", second.handle(), "postgres", postgres.handle()));
        pool.run(() -> load.workshops.create(
                tokens,
                IntStream.rangeClosed(1, agents)
                        .mapToObj(WorkshopsCommand::testersAt)
                        .toList(),
                ports));
        List<WorkshopsReport.Phase> phases = load.measure(
                Duration.ofSeconds(seconds),
                Duration.ofSeconds(seconds),
                Duration.ofMinutes(backlogMinutes),
                () -> postgres.number("SELECT count(*) FROM tester WHERE status_at IS NOT NULL")
                        == pool.testers.size());
        System.err.println("Checking what was stored");
        long lost = DeliveryCheck.lost(postgres, administrator, pool);
        return new WorkshopsReport(
                agents,
                pool.testers.size(),
                ports.size(),
                backlogMinutes,
                phases.get(0),
                phases.get(1),
                phases.get(2),
                Math.round(Math.max(first.peakResidentMb(), second.peakResidentMb())),
                lost,
                pool.messagesSent(),
                "simulated");
    }

    private static List<String> testersAt(int shop) {
        return IntStream.rangeClosed(1, TESTERS_EACH)
                .mapToObj(bay -> "shop-" + shop + "-" + bay)
                .toList();
    }

    /** Each tester has a battery, whose tag is the tester's id. */
    private void enrol(BenchmarkDatabase postgres, ServiceClient administrator, List<String> tokens)
            throws IOException, InterruptedException {
        postgres.jdbc()
                .sql("""
                        WITH shop AS (SELECT 'shop-' || place AS code, hash FROM unnest(?::text[]) WITH ORDINALITY AS s (hash, place)),
                        sites AS (INSERT INTO site (code, name, time_zone, simulated) SELECT code, code, 'UTC', true FROM shop RETURNING id, code),
                        testers AS (INSERT INTO tester (id, site_id, name, password_hash, simulated)
                                    SELECT code || '-' || bay, id, code || '-' || bay, ?, true FROM sites, generate_series(1, ?) AS bay),
                        edges AS (INSERT INTO edge (site_id, name, heard_at, backlog_messages, backlog_age_ms)
                                  SELECT id, code, now(), 0, 0 FROM sites RETURNING id, name)
                        INSERT INTO api_token (hash, label, edge_id, created_at)
                        SELECT hash, 'edge agent', id, now() FROM edges JOIN shop ON code = name""")
                .param(tokens.stream().map(Secret::hash).toArray(String[]::new))
                .param(Secret.hash(Secret.generate()))
                .param(TESTERS_EACH)
                .update();
        String inventory = IntStream.rangeClosed(1, agents)
                .boxed()
                .flatMap(shop -> testersAt(shop).stream().map(id -> id + ",shop-" + shop + ",flooded,6,60,500\n"))
                .collect(Collectors.joining("", "tag,site,chemistry,cells,ratedAh,ratedCca\n", ""));
        administrator.send(
                administrator
                        .request("/api/v1/imports/batteries?site=" + Deployment.SITE)
                        .POST(HttpRequest.BodyPublishers.ofString(inventory)),
                HttpResponse.BodyHandlers.discarding());
    }
}
