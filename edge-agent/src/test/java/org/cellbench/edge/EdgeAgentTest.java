package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.cellbench.edge.TestTester.message;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.cellbench.edge.ScriptedService.Answer;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.Uplink;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeAgentTest {
    private Path folder;
    private ScriptedService service;
    private EdgeAgent edge;
    private TestTester tester;

    @BeforeEach
    void start(@TempDir Path temporary) throws Exception {
        folder = temporary.resolve("edge ?#%20");
        service = new ScriptedService();
        service.passwordHashes.putAll(Map.of("bay-1", Secret.hash("one"), "bay-2", Secret.hash("two")));
        edge = startEdge();
        tester = connect("bay-1", "one");
    }

    @AfterEach
    void stop() throws Exception {
        tester.close();
        edge.close();
        service.close();
    }

    private EdgeAgent startEdge() throws IOException {
        return EdgeAgent.start(new EdgeSettings(
                folder, service.uri(), ScriptedService.TOKEN, new EdgeSettings.Listen("127.0.0.1", 0)));
    }

    private void restartEdge() throws Exception {
        tester.close();
        edge.close();
        edge = startEdge();
        tester = connect("bay-1", "one");
    }

    private TestTester connect(String id, String password) throws MqttException {
        return new TestTester(edge.mqttPort().orElseThrow(), id, password);
    }

    private Connection openSpool() throws SQLException {
        return DriverManager.getConnection(
                "jdbc:sqlite:" + folder.resolve(SpoolFile.NAME).toUri());
    }

    @Test
    void anyPayloadIsForwardedAsItCame() throws Exception {
        tester.publish(Topic.UP, "not JSON");
        tester.publish(Topic.UP, "");
        tester.send(1);

        await().untilAsserted(() ->
                assertThat(service.committed).containsExactly("bay-1 not JSON", "bay-1 ", "bay-1 " + message(1)));
    }

    @Test
    void nothingIsAcknowledgedUntilTheSpoolHasCommittedItAndThenFlowResumes() throws Exception {
        tester.send(1);
        try (Connection spool = openSpool();
                Statement sql = spool.createStatement()) {
            sql.execute(
                    "CREATE TRIGGER disk_full BEFORE INSERT ON message BEGIN SELECT RAISE(ABORT, 'disk full'); END");
            IMqttDeliveryToken delivery = tester.publish(Topic.UP, message(2));

            await().during(Duration.ofSeconds(1))
                    .until(() -> !delivery.isComplete() && !tester.acks.contains(new MessageKey("b", 2)));
            sql.execute("DROP TRIGGER disk_full");
            delivery.waitForCompletion(10_000);
        }
        tester.awaitAck(2);
        await().untilAsserted(() ->
                assertThat(service.committed).containsExactly("bay-1 " + message(1), "bay-1 " + message(2)));
    }

    @Test
    void theAckNeverSkipsAGapEvenAcrossARestart() throws Exception {
        tester.send(4, 3, 1);
        tester.awaitAck(1);
        assertThat(tester.acks).containsOnly(new MessageKey("b", 1));

        restartEdge();
        tester.send(2);
        tester.awaitAck(4);
    }

    @Test
    void aNewSpoolLearnsFromTheStatusWhereTheTesterStands() throws Exception {
        tester.send(101, 102);
        tester.publish(Topic.STATUS, "{\"outbox\":{\"boot\":\"b\",\"oldest_seq\":101,\"count\":2}}");

        tester.awaitAck(102);
    }

    @ParameterizedTest
    @EnumSource(names = "COMMIT", mode = EnumSource.Mode.EXCLUDE)
    void onlyACommitAtTheServiceDeletesAMessage(Answer failure) throws Exception {
        service.answer = failure;
        tester.send(1, 2);
        await().until(() -> service.batchesSeen.get() >= 2);
        restartEdge();
        await().until(() -> service.heartbeats.stream().anyMatch(beat -> beat.backlogMessages() == 2));

        service.answer = Answer.COMMIT;
        await().until(() -> service.committed.size() == 2);
        await().until(() ->
                service.heartbeats.get(service.heartbeats.size() - 1).backlogMessages() == 0);
        assertThat(service.committed).containsExactly("bay-1 " + message(1), "bay-1 " + message(2));
    }

    @Test
    void aBacklogTravelsInTwoBatchesAtOnceAndEachTestersMessagesStayInOrder() throws Exception {
        tester.close();
        edge.close();
        List<String> testers = List.of("bay-1", "bay-2", "bay-3");
        List<String> payloads = IntStream.range(0, 4_000)
                .mapToObj(number -> number + "-".repeat(number % 700))
                .toList();
        try (Spool spool = Spool.open(folder)) {
            spool.commit(
                    payloads.stream()
                            .flatMap(payload ->
                                    testers.stream().map(id -> new Spool.Entry(id, 1, payload.getBytes(UTF_8))))
                            .toList(),
                    Map.of());
        }
        service.commitTime = Duration.ofMillis(200);
        edge = startEdge();
        tester = connect("bay-1", "one");

        await().atMost(Duration.ofMinutes(1)).until(() -> service.committed.size() >= testers.size() * payloads.size());
        for (String id : testers) {
            assertThat(service.committed)
                    .filteredOn(each -> each.startsWith(id))
                    .isEqualTo(
                            payloads.stream().map(payload -> id + " " + payload).toList());
        }
        assertThat(service.mostBatchesAtOnce).hasValue(2);
    }

    @Test
    void testersSignInWhileTheServiceIsAway() throws Exception {
        service.close();
        restartEdge();

        tester.send(1);
        tester.awaitAck(1);
        assertThatThrownBy(() -> connect("bay-2", "one")).hasMessageContaining("Bad user name or password");
    }

    @Test
    void aNewPasswordWorksAtOnceAndEndsTheOldOnesConnection() throws Exception {
        assertThatThrownBy(() -> connect("bay-3", "three")).hasMessageContaining("Bad user name or password");
        service.passwordHashes.putAll(Map.of("bay-3", Secret.hash("three"), "bay-1", Secret.hash("changed")));

        try (TestTester added = connect("bay-3", "three")) {
            added.send(1);
        }
        await().until(() -> !tester.client.isConnected());
    }

    @Test
    void afterTenWrongPasswordsEvenTheRightOneMustWaitButAnotherTesterNeedNot() throws Exception {
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(1))
                .untilAsserted(() ->
                        assertThatThrownBy(() -> connect("bay-2", "guess")).hasMessageContaining("Broker unavailable"));

        assertThatThrownBy(() -> connect("bay-2", "two")).hasMessageContaining("Broker unavailable");
        connect("bay-1", "one").close();
        await().ignoreExceptions().untilAsserted(() -> connect("bay-2", "two").close());
    }

    @Test
    void aLiveMessageGoesAheadOfABacklogAndTheBacklogStillArrivesOnce() throws Exception {
        service.answer = Answer.UNAVAILABLE;
        for (int seq = 1; seq <= 3_000; seq++) {
            tester.publish(Topic.UP, message(seq));
        }
        tester.awaitAck(3_000);
        restartEdge();
        try (TestTester other = connect("bay-2", "two")) {
            other.send(1);
        }
        // A batch that was read before that message came must not be the one that gets through.
        int seen = service.batchesSeen.get();
        await().atMost(Duration.ofSeconds(30)).until(() -> service.batchesSeen.get() > seen);
        service.answer = Answer.COMMIT;

        await().atMost(Duration.ofSeconds(30)).until(() -> service.committed.size() >= 3_001);
        assertThat(service.committed).hasSize(3_001).doesNotHaveDuplicates();
        assertThat(service.committed).first().isEqualTo("bay-2 " + message(1));
    }

    @Test
    void whileTheSpoolIsBlockedATesterThatOverflowsStillGetsItsStopAndIsLaterToldToSendAgain() throws Exception {
        try (Connection spool = openSpool();
                Statement sql = spool.createStatement()) {
            sql.execute(
                    "CREATE TRIGGER disk_full BEFORE INSERT ON message BEGIN SELECT RAISE(ABORT, 'disk full'); END");
            tester.publish(Topic.UP, message(1));
            await().until(() -> service.heartbeats.stream().anyMatch(Uplink.Heartbeat::spoolBlocked));
            for (int i = 0; i < 50; i++) {
                tester.publish(Topic.UP, "x".repeat(200_000));
            }
            tester.publish(Topic.STATUS, "{\"boot\":\"still heard\"}");
            await().until(() -> service.statuses().stream().anyMatch(json -> json.contains("still heard")));

            service.command("stop", "bay-1");
            await().until(() -> tester.commands.contains("stop"));
            sql.execute("DROP TRIGGER disk_full");
        }
        await().atMost(Duration.ofSeconds(30)).until(() -> !tester.client.isConnected());
    }

    @ParameterizedTest
    @ValueSource(strings = {"cellbench/v1/bay-2/up", "cellbench/v1/bay-2/cmd", "cellbench/v1/bay-1/cmd", "other"})
    void publishingOutsideItsOwnTopicsEndsTheConnection(String topic) throws Exception {
        tester.client.publish(topic, message(1).getBytes(UTF_8), 1, false);
        await().until(() -> !tester.client.isConnected());

        try (TestTester other = connect("bay-2", "two")) {
            other.send(9);
        }
        await().untilAsserted(() -> assertThat(service.committed).containsExactly("bay-2 " + message(9)));
    }

    @Test
    void subscriptionsOutsideItsOwnTopicsAreRefused() throws Exception {
        var answer = tester.client.subscribe(
                new String[] {"#", "cellbench/v1/+/cmd", "cellbench/v1/bay-2/cmd", "cellbench/v1/bay-1/#"},
                new int[] {1, 1, 1, 1});
        answer.waitForCompletion();

        assertThat(answer.getGrantedQos()).containsExactly(0x80, 0x80, 0x80, 1);
    }

    @Test
    void aCommandReachesItsTesterOnlyAndIsNeverQueued() throws Exception {
        service.command("while away", "bay-2");
        try (TestTester other = connect("bay-2", "two")) {
            service.command("for one", "bay-1");
            service.command("for two", "bay-2");

            await().untilAsserted(() -> {
                assertThat(other.commands).containsExactly("for two");
                assertThat(tester.commands).containsExactly("for one");
            });
        }
    }

    @Test
    void statusAndLastWillReachTheService() throws Exception {
        try (TestTester other = connect("bay-2", "two")) {
            other.publish(Topic.STATUS, "{\"boot\":\"b\"}");
            await().until(() -> service.statuses().stream().anyMatch(json -> json.contains("\"online\":true")));
        }
        await().until(() -> service.statuses().stream().anyMatch(json -> json.contains("\"online\":false")));
    }

    @Test
    void aTesterThatReadsNothingIsCutOff() throws Exception {
        CountDownLatch over = new CountDownLatch(1);
        try (TestTester deaf = connect("bay-2", "two")) {
            // Paho stops reading its socket once a few messages wait for this listener.
            deaf.client
                    .subscribe(Topic.CMD.of("bay-2"), 0, (topic, message) -> over.await())
                    .waitForCompletion();
            try {
                await().atMost(Duration.ofSeconds(60))
                        .pollInterval(Duration.ofMillis(1))
                        .until(() -> {
                            service.commandAll(
                                    Collections.nCopies(200, new Uplink.Relayed("id", "bay-2", "x".repeat(8_000))));
                            return !service.statuses().isEmpty();
                        });
            } finally {
                over.countDown();
            }
        }
        assertThat(service.statuses()).as("its last will").allMatch(json -> json.contains("\"online\":false"));
        tester.send(1);
    }

    @Test
    void anOversizedMessageEndsTheConnection() throws Exception {
        tester.publish(Topic.UP, "x".repeat(Limits.MESSAGE_BYTES * 2));

        await().until(() -> !tester.client.isConnected());
        assertThat(service.committed).isEmpty();
    }

    @Test
    void aSpoolInUseOrFromANewerVersionIsRefused() throws Exception {
        assertThatThrownBy(this::startEdge).hasMessageContaining("Another edge agent");

        folder = Files.createDirectory(folder.resolve("newer"));
        try (Connection spool = openSpool();
                Statement sql = spool.createStatement()) {
            sql.execute("PRAGMA user_version = 99");
        }
        byte[] before = Files.readAllBytes(folder.resolve(SpoolFile.NAME));
        assertThatThrownBy(this::startEdge).hasMessageContaining("newer Cellbench");
        assertThat(folder.resolve(SpoolFile.NAME)).hasBinaryContent(before);
    }
}
