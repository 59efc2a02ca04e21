package org.cellbench.service.samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Runs that are long enough to fill several packs of samples, and several pages of the ledger. */
class PackingTest {
    private static final int MESSAGES = 300;
    private static final String END = "'type':'end','outcome':'completed'";

    private final Workshop shop = new Workshop();

    /** All samples have one time, so only their seqs can order them. Their voltages count up. */
    private String samples(int seq) {
        List<Integer> millivolts =
                IntStream.range(seq * 10, seq * 10 + 10).boxed().toList();
        return shop.message(
                seq,
                "1",
                "'type':'samples','t_ms':%1$s,'mv':%2$s,'ma':%1$s".formatted(Collections.nCopies(10, 0), millivolts));
    }

    private List<String> run() {
        List<String> run = new ArrayList<>(List.of(shop.start(1, "1", "monitor", "")));
        IntStream.rangeClosed(2, MESSAGES + 1).mapToObj(this::samples).forEach(run::add);
        run.add(shop.message(MESSAGES + 2, "1", END));
        return run;
    }

    private void assertHoldsSeqs(int first, int last) {
        assertThat(API.get("/runs/" + API.onlyRun(shop.tag).path("id") + "/samples.csv")
                        .text()
                        .lines()
                        .skip(1)
                        .map(row -> (int) Math.round(Double.parseDouble(row.split(",", -1)[1]) * 1000))
                        .toList())
                .isEqualTo(IntStream.range(first * 10, last * 10 + 10).boxed().toList());
    }

    private long rows(String partition) {
        return TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql("SELECT count(*) FROM sample_chunk_" + partition
                        + " JOIN run r ON r.id = run_id WHERE tester_id = ?")
                .param(shop.tester)
                .query(Long.class)
                .single();
    }

    @Test
    void anOpenRunIsPackedAsItGrowsAndNothingWaitsOnceItHasEnded() {
        List<String> run = run();
        IntStream.range(0, 60).forEach(batch -> shop.send(run.subList(batch * 5, batch * 5 + 5)));

        assertHoldsSeqs(2, MESSAGES);
        assertThat(rows("kept")).isBetween(3L, 4L);
        assertThat(rows("waiting")).isLessThan(20);

        shop.send(run);

        assertHoldsSeqs(2, MESSAGES + 1);
        assertThat(rows("waiting")).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void anyOrderWithRepeatsAndInParallelKeepsTheOrderOfSeqs(long seed) {
        List<String> twice = run();
        twice.addAll(run());
        Collections.shuffle(twice, new Random(seed));

        IntStream.range(0, 4)
                .mapToObj(part -> CompletableFuture.runAsync(() -> IntStream.iterate(
                                part * 20, from -> from < twice.size(), from -> from + 80)
                        .forEach(from -> shop.send(twice.subList(from, Math.min(twice.size(), from + 20))))))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(API.onlyRun(shop.tag).path("state").asString()).isEqualTo("complete");
        assertHoldsSeqs(2, MESSAGES + 1);
        assertThat(shop.reasonsSetAside()).isEmpty();
    }

    @Test
    void otherContentIsStillNoticedOnceTheRunIsPacked() {
        shop.send(run());

        shop.send(IntStream.of(63, 64, 127)
                .mapToObj(seq -> samples(seq).replace("\"ma\":[0", "\"ma\":[1"))
                .toList());

        assertThat(shop.reasonsSetAside()).hasSize(3).allMatch(reason -> reason.contains("other content"));
        assertHoldsSeqs(2, MESSAGES + 1);
    }

    @Test
    void whatLiesOutsideItsRunIsLeftOutOrSetAside() {
        shop.send(IntStream.rangeClosed(2, 200)
                .filter(seq -> seq != 10 && seq != 50 && seq != 150)
                .mapToObj(this::samples)
                .toList());
        shop.send(shop.start(10, "1", "monitor", ""), shop.message(150, "1", END));
        shop.send(samples(1));
        shop.send(samples(201));
        shop.send(samples(50));

        assertHoldsSeqs(11, 149);
        assertThat(API.onlyRun(shop.tag).path("sampleCount").asInt()).isEqualTo(1390);
        assertThat(shop.reasonsSetAside())
                .containsExactlyInAnyOrder("seq 1 is before the start of run 1", "seq 201 is after the end of run 1");
    }

    /** They share a boot's name, a run's name and their seqs. */
    @Test
    void theTestersOfOneBatchAreKeptApart() {
        List<String> testers =
                IntStream.range(0, 3).mapToObj(number -> shop.tester + number).toList();
        testers.forEach(
                id -> API.post("/testers", Map.of("id", id, "site", shop.site)).json());
        for (int seq = 1; seq <= 5; seq++) {
            List<Uplink.Spooled> batch = new ArrayList<>();
            for (int number = Math.max(0, seq - 3); number < testers.size(); number++) {
                String message = seq == 1
                        ? shop.start(1, "1", "monitor", "")
                        : seq == number + 3 ? shop.message(seq, "1", END) : samples(seq);
                batch.add(Uplink.Spooled.of(testers.get(number), System.currentTimeMillis(), message.getBytes(UTF_8)));
            }
            shop.edge.post("/edge/batches", new Uplink.Batch(batch)).json();
        }
        testers.forEach(StoredRuns::awaitGraded);

        assertThat(testers.stream()
                        .flatMap(id -> API.items("/runs?tester=" + id).stream())
                        .map(run -> run.path("state").asString() + " " + run.path("sampleCount")))
                .containsExactly("complete 10", "complete 20", "complete 30");
    }
}
