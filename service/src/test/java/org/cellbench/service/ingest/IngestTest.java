package org.cellbench.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellbench.service.testing.TestService.API;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class IngestTest {
    private static final String END = "'type':'end','outcome':'completed'";

    private final Workshop shop = new Workshop();
    private final List<String> healthy = shop.loadTest(Condition.HEALTHY, 1);

    private JsonNode run() {
        return API.onlyRun(shop.tag);
    }

    private void assertWholeAndGood() {
        assertThat(run().at("/result/verdict").asString()).isEqualTo("GOOD");
        assertThat(run().path("sampleCount").asInt()).isEqualTo(211);
        assertThat(API.get("/runs/" + run().path("id") + "/samples.csv").text().lines())
                .hasSize(212)
                .doesNotHaveDuplicates();
    }

    private void fallSilent(int minutes) {
        TestService.sql(
                "UPDATE run SET heard_at = heard_at - make_interval(mins => ?) WHERE tester_id = ?",
                minutes,
                shop.tester);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void anyOrderWithRepeatsAndInParallelGivesOneWholeRun(long seed) {
        API.register(shop.tag, shop.site);
        List<String> thrice = Stream.of(healthy, healthy, healthy)
                .flatMap(List::stream)
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(thrice, new Random(seed));

        IntStream.range(0, thrice.size() / 6)
                .mapToObj(i -> CompletableFuture.runAsync(() -> shop.send(thrice.subList(i * 6, i * 6 + 6))))
                .toList()
                .forEach(CompletableFuture::join);

        assertWholeAndGood();
        assertThat(shop.reasonsSetAside()).isEmpty();
        Workshop once = new Workshop();
        once.send(once.loadTest(Condition.HEALTHY, 1));
        assertThat(run().path("totals")).isEqualTo(API.onlyRun(once.tag).path("totals"));
    }

    @Test
    void aRunIsNotJudgedWhileAMessageIsStillToCome() {
        API.register(shop.tag, shop.site);
        shop.send(healthy.stream()
                .filter(message -> !message.equals(healthy.get(9)))
                .toList());
        assertThat(run().path("state").asString()).isEqualTo("open");
        assertThat(run().get("result").isNull()).isTrue();

        shop.send(healthy.get(9));
        assertWholeAndGood();
    }

    @Test
    void aSilentRunIsInterruptedAndJudgedAgainWhenTheRestTurnsUp() {
        API.register(shop.tag, shop.site);
        shop.send(healthy.subList(0, 10));
        fallSilent(3);
        JsonNode interrupted = API.awaitVerdict(shop.tag, "INVALID");
        assertThat(interrupted.path("state").asString()).isEqualTo("interrupted");
        assertThat(interrupted.at("/result/ccaEstimate").isNull()).isTrue();

        shop.send(healthy.get(10));
        assertThat(run().get("result").isNull()).isTrue();
        shop.send(healthy);
        assertWholeAndGood();
    }

    @Test
    void aRunOfAnUnknownTagIsJudgedOnceTheBatteryIsRegistered() {
        shop.send(healthy);
        assertThat(run().get("result").isNull()).isTrue();

        API.register(shop.tag.toUpperCase(Locale.ROOT), shop.site);
        assertWholeAndGood();
    }

    @Test
    void aResultKeepsItsRatingUnlessItLackedOne() {
        String battery = "{\"site\":\"" + shop.site + "\",\"tag\":\"" + shop.tag
                + "\",\"chemistry\":\"agm\",\"cells\":6,\"ratedAh\":100";
        API.send("POST", "/batteries", battery + "}").json();
        shop.send(healthy);
        assertThat(run().at("/result/verdict").asString()).isEqualTo("NEEDS_RATING");

        API.send("PUT", "/batteries/" + shop.tag, battery + ",\"ratedCca\":300,\"ccaStandard\":\"DIN\"}")
                .json();
        JsonNode judged = run().path("result");
        API.send("PUT", "/batteries/" + shop.tag, battery + ",\"ratedCca\":2000}")
                .json();
        shop.send(healthy);

        assertThat(run().path("result")).isEqualTo(judged);
        assertThat(judged.path("verdict").asString()).isEqualTo("GOOD");
        assertThat(judged.at("/rating/ccaStandard").asString()).isEqualTo("DIN");
        assertThat(judged.at("/thresholds/k").asDouble()).isEqualTo(0.7);
        assertThat(judged.path("method").asString()).isEqualTo("cca-log-sag/2");
    }

    @Test
    void unusableMessagesAreKeptOnceWithTheirReasonsAndBlockNothing() {
        API.register(shop.tag, shop.site);
        List<String> batch = new ArrayList<>(
                List.of("", "\0\0hello", "[1]", shop.message(1, "x", "'type':'samples','t_ms':[0],'mv':[],'ma':[0]")));
        batch.addAll(healthy);
        batch.add(healthy.get(0).replace("load_test", "charge"));
        batch.add(healthy.get(0).replace("\"seq\":1,", "\"seq\":99,"));
        shop.send(batch);
        shop.send(batch);

        assertWholeAndGood();
        assertThat(shop.reasonsSetAside())
                .hasSize(6)
                .anyMatch(reason -> reason.contains("mv has 0 values"))
                .anyMatch(reason -> reason.contains("came before with other content"))
                .anyMatch(reason -> reason.contains("already started"));
    }

    @Test
    void aMessageThatTheDatabaseRefusesIsSetAsideAlone() {
        API.register(shop.tag, shop.site);
        TestService.sql("ALTER TABLE run ADD CONSTRAINT refuse_one CHECK (run_key <> 'poison')");

        shop.send(Stream.concat(Stream.of(shop.message(1, "poison", END)), healthy.stream())
                .toList());

        assertWholeAndGood();
        assertThat(shop.reasonsSetAside()).singleElement().asString().contains("refuse_one");
    }

    @Test
    void aFullDatabaseAcknowledgesNothing() {
        TestService.sql("""
                CREATE FUNCTION disk_full() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
                CREATE TRIGGER disk_full BEFORE INSERT ON sample_chunk EXECUTE FUNCTION disk_full()""");
        try {
            assertThat(shop.sendAs(shop.tester, healthy).problem(503)).contains("database");
        } finally {
            TestService.sql("DROP FUNCTION disk_full CASCADE");
        }
        API.register(shop.tag, shop.site);
        shop.send(healthy);

        assertWholeAndGood();
        assertThat(shop.reasonsSetAside()).isEmpty();
    }

    @Test
    void aHoleInTheLoadIsInvalidUntilACorrectedMessageFillsIt() {
        API.register(shop.tag, shop.site);
        shop.send(healthy.stream()
                .map(message -> message.equals(healthy.get(9)) ? message.replace("\"mv\"", "\"volts\"") : message)
                .toList());
        assertThat(run().at("/result/reasonCodes/0").asString()).isEqualTo("SAMPLES_MISSING");
        assertThat(run().path("missingMessages").asInt()).isEqualTo(1);

        shop.send(healthy.get(9));
        assertWholeAndGood();
    }

    @Test
    void runsOnTwoChannelsShareTheSeqsAndMayDropSome() {
        shop.send(
                shop.start(1, "a", "capacity_test", ",'channel':2"),
                shop.start(2, "b", "charge", ",'channel':3"),
                shop.message(3, "a", "'type':'samples','t_ms':[0,3600000],'mv':[12000,11000],'ma':[-2000,-2000]"),
                shop.message(7, "a", END + ",'dropped':[[5,6]]"));
        Supplier<JsonNode> first = () -> API.items("/batteries/" + shop.tag + "/runs").stream()
                .filter(run -> run.path("channel").asInt() == 2)
                .findFirst()
                .orElseThrow();
        assertThat(first.get().path("state").asString()).isEqualTo("open");

        shop.send(shop.message(4, "b", "'type':'samples','t_ms':[0],'mv':[2100],'ma':[5000]"));

        assertThat(first.get().path("state").asString()).isEqualTo("complete");
        assertThat(first.get().path("missingMessages").asInt()).isEqualTo(2);
        assertThat(first.get().at("/totals/dischargedWh").asDouble()).isEqualTo(23);
    }

    @Test
    void aRecentChargeTurnsAFlatBatteryIntoABadCellEvenIfItArrivesAfterTheTest() {
        API.register(shop.tag, shop.site);
        shop.send(shop.loadTest(Condition.SHORTED_CELL, 1));
        assertThat(run().at("/result/advice").asString()).contains("15 hours at 6 A");

        shop.send(
                shop.start(
                        1,
                        "c",
                        "charge",
                        ",'unix_ms':" + Instant.now().minusSeconds(86_400).toEpochMilli()),
                shop.message(2, "c", END));
        shop.send(shop.loadTest(Condition.SHORTED_CELL, 2));

        assertThat(API.items("/batteries/" + shop.tag + "/runs"))
                .filteredOn(run -> run.path("procedure").asString().equals("load_test"))
                .extracting(run -> run.at("/result/verdict").asString())
                .containsExactly("BAD_CELL", "BAD_CELL");
    }

    @Test
    void whatWasDroppedTakesOneRowHoweverMuchItIs() {
        shop.send(
                shop.start(1, "1", "monitor", ""),
                shop.message(100_002, "1", END + ",'dropped':[[2,60000],[50000,89999]]"));
        assertThat(run().path("state").asString()).isEqualTo("open");

        shop.send(
                shop.message(70_000, "1", "'type':'samples','t_ms':[0],'mv':[1],'ma':[0],'dropped':[[90000,100001]]"));

        assertThat(run().path("missingMessages").asInt()).isEqualTo(99_999);
        assertThat(TestService.CONTEXT
                        .getBean(JdbcClient.class)
                        .sql("SELECT count(*) FROM hole JOIN tester_boot b ON b.id = boot_id WHERE tester_id = ?")
                        .param(shop.tester)
                        .query(Long.class)
                        .single())
                .isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(longs = {5_000, 2_085_978_496_000L})
    void aWrongClockFallsBackToReceiptAndThenToUptime(long unixMs) {
        shop.send(shop.start(1, "1", "monitor", ",'uptime_ms':1000,'unix_ms':" + unixMs));
        assertThat(run().path("timeSource").asString()).isEqualTo("receipt");

        shop.status(0, "{'boot':'b','uptime_ms':7201000}");

        assertThat(run().path("timeSource").asString()).isEqualTo("uptime");
        assertThat(Instant.parse(run().path("startedAt").asString()))
                .isCloseTo(Instant.now().minusSeconds(7200), within(5, ChronoUnit.MINUTES));
        shop.send(
                shop.message(2, "1", "'type':'samples','t_ms':[0,3600000],'mv':[12000,11000],'ma':[-2000,-2000]"),
                shop.message(3, "1", END));
        assertThat(run().path("durationS").asDouble()).isEqualTo(3600);
        assertThat(run().at("/totals/dischargedAh").asDouble()).isEqualTo(2);
    }

    @Test
    void anEdgeAgentsUnsetClockDoesNotDateARun() {
        byte[] start = shop.start(1, "1", "monitor", "").getBytes(UTF_8);
        shop.edge
                .post("/edge/batches", new Uplink.Batch(List.of(Uplink.Spooled.of(shop.tester, 60_000, start))))
                .json();

        assertThat(Instant.parse(run().path("startedAt").asString()))
                .isCloseTo(Instant.now(), within(5, ChronoUnit.MINUTES));
    }

    @Test
    void aTestersEarlyMessagesAreTakenInOnceItIsAdded() {
        API.register(shop.tag, shop.site);
        shop.sendAs(shop.site + "-late", healthy).json();

        API.post("/testers", Map.of("id", shop.site + "-late", "site", shop.site))
                .json();
        StoredRuns.awaitListeners();

        assertWholeAndGood();
        assertThat(shop.reasonsSetAside()).isEmpty();
    }
}
