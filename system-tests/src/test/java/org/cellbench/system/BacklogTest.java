package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.protocol.Topic;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Ports;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

/** A real edge agent whose service was out of reach. */
class BacklogTest {
    private final Workshop shop = new Workshop();

    private JsonNode edge() {
        return API.allItems("/edges").stream()
                .filter(each -> each.path("id").asLong() == shop.edgeId)
                .findFirst()
                .orElseThrow();
    }

    private long stored() {
        return TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql(
                        "SELECT coalesce(sum(length(digests)), 0) / 9 FROM ledger_page JOIN tester_boot b ON b.id = boot_id WHERE tester_id = ?")
                .param(shop.tester)
                .query(Long.class)
                .single();
    }

    private static int servicePort() {
        return URI.create(API.url()).getPort();
    }

    /** One long run: a sample a second, ten in a message. */
    private List<String> monitoring(int messages, String padding) {
        List<String> run =
                new ArrayList<>(List.of(shop.start(1, "1", "monitor", "").replace(shop.tag, shop.tag + "-long")));
        for (int i = 0; i < messages; i++) {
            run.add(shop.message(
                    i + 2,
                    "1",
                    "'type':'samples','padding':'%s','t_ms':%s,'mv':%s,'ma':%s"
                            .formatted(
                                    padding,
                                    LongStream.range(i * 10L, i * 10L + 10)
                                            .map(s -> s * 1000)
                                            .boxed()
                                            .toList(),
                                    Collections.nCopies(10, 12_600),
                                    Collections.nCopies(10, 0))));
        }
        run.add(shop.message(messages + 2, "1", "'type':'end','outcome':'completed'"));
        return run;
    }

    /** One channel's day. It is judged by what arrives first, not by the clock. */
    @Test
    void aDaysBacklogHoldsUpNeitherALiveTestNorAStop(@TempDir Path spool) throws Exception {
        API.register(shop.tag, shop.site);
        // Padded to fill some thirty batches, since a short backlog is not overtaken.
        List<String> day = monitoring(8_640, "x".repeat(1_000));
        try (FaultyLink uplink = new FaultyLink(servicePort())) {
            String url = "http://127.0.0.1:" + uplink.port();
            try (EdgeAgent agent = EdgeAgents.start(shop, spool, url);
                    Publisher tester = new Publisher(shop.login(agent.mqttPort().orElseThrow()))) {
                tester.publish(Topic.STATUS, "{}");
                await().atMost(Api.TIMEOUT)
                        .until(() -> API.get("/testers/" + shop.tester)
                                .json()
                                .path("online")
                                .asBoolean());
                uplink.become(FaultyLink.State.CUT);
                for (int from = 0; from < day.size(); from += 2_000) {
                    tester.send(day.subList(from, Math.min(day.size(), from + 2_000)));
                }
            }
            // Each batch of the backlog now takes half a second more, so that a fast computer cannot win the race.
            TestService.sql("""
                    CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(0.5); RETURN NEW; END $$;
                    CREATE TRIGGER slow BEFORE INSERT ON ledger_page EXECUTE FUNCTION slow()""");
            uplink.become(FaultyLink.State.SOUND);

            try (EdgeAgent agent = EdgeAgents.start(shop, spool, url);
                    Publisher tester = new Publisher(shop.login(agent.mqttPort().orElseThrow()))) {
                try {
                    await().atMost(Api.TIMEOUT)
                            .until(() -> stored() > 0
                                    && edge().path("backlogMessages").asInt() > 0);
                    assertThat(TestUser.of(API, "administrator", shop.site)
                                    .session()
                                    .get("/setup/edges")
                                    .body())
                            .contains("messages, the oldest");
                    tester.send(shop.loadTest(Condition.HEALTHY, 1));
                    API.post("/testers/" + shop.tester + "/commands", "{'type':'stop'}")
                            .json();

                    await().atMost(Api.TIMEOUT).until(() -> !tester.commands.isEmpty());
                    API.awaitVerdict(shop.tag, "GOOD");
                    assertThat(stored()).isLessThan(day.size());
                } finally {
                    TestService.sql("DROP FUNCTION slow CASCADE");
                }
                await().atMost(Duration.ofMinutes(10))
                        .until(() -> API.onlyRun(shop.tag + "-long")
                                .path("state")
                                .asString()
                                .equals("complete"));
            }
        }
        assertThat(API.onlyRun(shop.tag + "-long").path("sampleCount").asInt()).isEqualTo((day.size() - 2) * 10);
    }

    /** On a small disk of its own, which only the edge agent's process sees. */
    @Test
    void aFullDiskPushesBackRaisesAnAlertCorruptsNothingAndDrains(@TempDir Path scratch) throws Exception {
        assumeTrue(
                new ProcessBuilder("sh", "-c", "unshare -Urm mount -t tmpfs none \"$0\"", scratch.toString())
                                .start()
                                .waitFor()
                        == 0,
                "No user namespaces here");
        Path disk = Files.createDirectory(scratch.resolve("disk"));
        int mqttPort = Ports.free();
        String metrics = "http://127.0.0.1:" + Ports.free();
        List<String> run = monitoring(300, "x".repeat(100_000));
        String refusal =
                "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;"
                        + " CREATE TRIGGER no_room BEFORE INSERT ON tester_boot FOR EACH ROW WHEN (NEW.tester_id = '"
                        + shop.tester + "') EXECUTE FUNCTION no_room()";
        List<String> command = List.of(
                "unshare",
                "-Urm",
                "sh",
                "-c",
                "mount -t tmpfs -o size=40m none \"$0\" && exec \"$@\"",
                disk.toString(),
                Program.ROOT.resolve("cellbench").toString(),
                "edge",
                "--data",
                disk.toString(),
                "--service",
                API.url(),
                "--mqtt-port",
                String.valueOf(mqttPort),
                "--metrics-port",
                metrics.replaceFirst(".*:", ""));

        try (Program edge =
                        new Program(scratch, Map.of("CELLBENCH_EDGE_TOKEN", shop.edge.token()), command).awaitReady();
                Publisher tester = new Publisher(shop.login(mqttPort))) {
            Path seen = Path.of("/proc/" + edge.pid() + "/root" + disk);
            AtomicInteger acknowledged = new AtomicInteger();
            TestService.sql(refusal);
            CompletableFuture<Void> sending = CompletableFuture.runAsync(
                    () -> run.forEach(message -> {
                        assertThatNoException().isThrownBy(() -> tester.send(List.of(message)));
                        acknowledged.incrementAndGet();
                    }),
                    work -> new Thread(work).start());
            try {
                await().atMost(Api.TIMEOUT)
                        .until(() -> !API.items("/alerts?kind=edge_full&site=" + shop.site)
                                .isEmpty());
                // Something else takes the room that the edge agent has left free, to the last byte.
                assertThatIOException()
                        .isThrownBy(() -> Files.write(seen.resolve("other"), new byte[40 << 20]))
                        .withMessageContaining("No space");

                assertThat(acknowledged.get()).isBetween(50, run.size() - 50);
                assertThat(Metrics.at(metrics + "/metrics", "").value("cellbench_edge_backlog_messages"))
                        .isEqualTo(acknowledged.get());
                assertThat(new Session(metrics).get("/health/readiness").statusCode())
                        .isEqualTo(503);
                assertThat(new Session(metrics).get("/health/liveness").statusCode())
                        .isEqualTo(200);
            } finally {
                TestService.sql("DROP FUNCTION no_room CASCADE");
            }

            sending.get(3, TimeUnit.MINUTES);
            await().atMost(Api.TIMEOUT)
                    .until(() -> edge().path("backlogMessages").asInt() == 0 && stored() == run.size());
            assertThat(API.onlyRun(shop.tag + "-long").path("sampleCount").asInt())
                    .isEqualTo(3_000);
            await().atMost(Api.TIMEOUT)
                    .until(() -> API.items("/alerts?kind=edge_full&site=" + shop.site)
                            .isEmpty());
            assertThat(edge.errors()).contains("disk is full");
            for (String file : List.of("spool.db", "spool.db-wal")) {
                Files.copy(seen.resolve("edge").resolve(file), scratch.resolve(file));
            }
        }
        assertThat(JdbcClient.create(new DriverManagerDataSource("jdbc:sqlite:" + scratch.resolve("spool.db")))
                        .sql("PRAGMA integrity_check")
                        .query(String.class)
                        .single())
                .isEqualTo("ok");
        assertThat(shop.reasonsSetAside()).isEmpty();
    }
}
