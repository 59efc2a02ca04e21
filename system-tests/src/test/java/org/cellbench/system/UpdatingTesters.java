package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.cellbench.protocol.FirmwareStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Wire;
import org.cellbench.service.testing.Api;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.SimulatedImage;
import org.cellbench.simulator.SimulatedImage.Flaw;
import org.cellbench.simulator.VirtualTester;
import tools.jackson.databind.JsonNode;

/** Idle virtual testers, two of each board, to which a sound image, a crashing one and a forged one are rolled out. */
final class UpdatingTesters implements AutoCloseable {
    private static final Map<Board, Flaw> FLAWS = Map.of(
            Board.REFERENCE, Flaw.NONE, Board.CLASSIC, Flaw.CRASHES, Board.RECORDER, Flaw.SIGNED_WITH_ANOTHER_KEY);
    private static final long CUT_AT_BYTES = 40 << 10;

    private final Api api;
    private final Map<String, VirtualTester> testers = new ConcurrentHashMap<>();
    private final Map<Board, Long> rollouts = new LinkedHashMap<>();
    private final Set<String> cutOff = ConcurrentHashMap.newKeySet();
    private int version = 1;

    UpdatingTesters(TestCluster cluster) throws Exception {
        api = cluster.api;
        for (Board board : Board.values()) {
            for (String id : List.of(board + "-1", board + "-2")) {

                testers.put(
                        id,
                        VirtualTester.powerUp(
                                cluster.addLogin(id), board, tag -> Optional.empty(), (topic, payload) -> {
                                    if (topic == Topic.STATUS && isHalfway(payload) && cutOff.add(id)) {
                                        testers.get(id).reset();
                                    }
                                }));
            }
        }
        await().atMost(Api.TIMEOUT)
                .until(() -> testers.keySet().stream()
                        .allMatch(id -> tester(id).path("online").asBoolean()));
    }

    private static boolean isHalfway(byte[] status) {
        try {
            FirmwareStatus.Update update = Wire.readStatus(status).firmware().update();
            return update != null && update.received() >= CUT_AT_BYTES;
        } catch (UnusableMessageException e) {
            throw new IllegalStateException(e);
        }
    }

    private JsonNode tester(String id) {
        return api.get("/testers/" + id).json();
    }

    /** The sound image goes to one tester only, since the fault test's other testers are of its board. */
    void rollOut() {
        version++;
        cutOff.clear();
        FLAWS.forEach((board, flaw) -> {
            byte[] file = SimulatedImage.of(board, version + ".0", flaw);
            api.upload("/imports/firmware", Arrays.copyOf(file, file.length / 2))
                    .problem(400);
            long image = api.upload("/imports/firmware", file).json().path("id").asLong();
            if (flaw != Flaw.NONE) {
                api.post("/rollouts", Map.of("image", image, "tester", "REFERENCE-1"))
                        .problem(409);
            }
            Map<String, Object> order = flaw == Flaw.NONE
                    ? Map.of("image", image, "tester", "REFERENCE-1")
                    : Map.of("image", image, "all", true);
            rollouts.put(board, api.post("/rollouts", order).json().path("id").asLong());
        });
    }

    private List<String> endings(Board board) {
        return api.get("/rollouts/" + rollouts.get(board))
                .json()
                .path("testers")
                .valueStream()
                .map(each -> each.path("reason").stringValue(each.path("state").asString()))
                .toList();
    }

    void assertOnlyTheSoundImageStayed(Duration patience) {
        await().atMost(patience)
                .pollInterval(Duration.ofSeconds(1))
                .ignoreExceptions()
                .untilAsserted(() -> {
                    assertThat(endings(Board.REFERENCE)).containsExactly("done");
                    assertThat(endings(Board.CLASSIC)).containsExactlyInAnyOrder("went_back", "called_off");
                    assertThat(endings(Board.RECORDER)).containsExactlyInAnyOrder("not_verified", "called_off");
                    for (String id : testers.keySet()) {
                        assertThat(tester(id).path("online").asBoolean()).as(id).isTrue();
                        assertThat(tester(id).at("/firmware/version").asString())
                                .as(id)
                                .isEqualTo(id.equals("REFERENCE-1") ? version + ".0" : "1.0");
                    }
                });
        assertThat(cutOff).as("downloads that were cut off").hasSizeGreaterThanOrEqualTo(3);
    }

    @Override
    public void close() {
        testers.values().parallelStream().forEach(VirtualTester::close);
    }
}
