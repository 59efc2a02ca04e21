package org.cellbench.service.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Quantity;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class AlertTest {
    private final TestFleet fleet = TestFleet.simulated();
    private final GreenMail smtp = new GreenMail(new ServerSetup(TestService.SMTP_PORT, "127.0.0.1", "smtp"));

    @AfterEach
    void stopMail() {
        API.items("/recipients").forEach(each -> API.send("DELETE", "/recipients/" + each.path("id"), ""));
        smtp.stop();
    }

    private List<JsonNode> alerts(String kind, String state) {
        TestService.CONTEXT.getBean(AlertDetector.class).detect();
        return fleet.list("/alerts?kind=" + kind + "&state=" + state);
    }

    private void acknowledge(String kind) {
        API.post("/alerts/" + alerts(kind, "new").get(0).path("id") + "/acknowledge", "")
                .json();
    }

    private long subscribe(String fields) {
        return API.post("/recipients", "{'address':'ana@example.org','site':'" + fleet.shop.site + "'" + fields + "}")
                .json()
                .path("id")
                .asLong();
    }

    private MimeMessage awaitMail(int number) {
        await().atMost(Api.TIMEOUT).until(() -> smtp.getReceivedMessages().length >= number);
        return smtp.getReceivedMessages()[number - 1];
    }

    private void calibrate(int daysAgo) {
        fleet.send(sketch -> sketch.calibration(Quantity.VOLTAGE, TestFleet.daysAgo(daysAgo)));
    }

    @Test
    void aCondemnedBatteryIsRaisedOnceHoweverOftenItIsTested() {
        String tag = fleet.add("a");
        fleet.test(tag, 9, TestFleet.WORN);
        acknowledge("replace");

        fleet.test(tag, 8, TestFleet.battery(0.2, TestFleet.WORN));
        assertThat(alerts("replace", "acknowledged")).hasSize(1);
        fleet.test(tag, 7, TestFleet.WORN);
        assertThat(alerts("replace", "all"))
                .singleElement()
                .satisfies(alert ->
                        assertThat(alert.path("acknowledgedBy").asString()).isEqualTo("admin"));

        fleet.test(tag, 6, Condition.SHORTED_CELL.battery(Chemistry.FLOODED, 60, 500));
        assertThat(alerts("bad_cell", "new")).hasSize(1);
        API.put("/batteries/" + tag + "/retirement", "{}").json();
        assertThat(alerts("bad_cell", "cleared")).hasSize(1);
    }

    @Test
    void aFaultStandsUntilItIsSeenAndTheChannelHasWorked() {
        String tag = fleet.add("a");
        Consumer<Double> fault = daysAgo -> fleet.send(sketch -> sketch.brokenOff(
                TestFleet.battery(1, 1), tag, TestFleet.daysAgo(daysAgo), Outcome.FAULT, "temp_sensor"));
        fault.accept(0.5);
        fault.accept(0.4);
        fleet.test(tag, 0.3, TestFleet.NEW);
        assertThat(alerts("tester_fault", "new"))
                .singleElement()
                .satisfies(alert -> assertThat(alert.path("text").asString()).contains("temperature probe"));

        acknowledge("tester_fault");
        assertThat(alerts("tester_fault", "cleared")).hasSize(1);
        assertThat(alerts("tester_fault", "new")).isEmpty();

        fault.accept(0.2);
        assertThat(alerts("tester_fault", "new")).hasSize(1);
    }

    @Test
    void anAlarmWithNoRunIsAFaultToo() {
        fleet.shop.status(0, "{'online':true,'channels':[{'channel':2,'phase':'alarm','fault':'relay_welded'}]}");

        assertThat(alerts("tester_fault", "new"))
                .singleElement()
                .satisfies(alert -> assertThat(alert.path("channel").asInt()).isEqualTo(2));
    }

    @Test
    void anEdgeAgentThatComesAndGoesIsOneAlert() {
        Consumer<Long> heartbeat = backlogMs ->
                fleet.shop.edge.post("/edge/heartbeat", new Uplink.Heartbeat(List.of(), 5, backlogMs, null));
        assertThat(alerts("edge_silent", "all")).isEmpty();
        for (int round = 0; round < 2; round++) {
            heartbeat.accept(700_000L);
            assertThat(alerts("edge_backlog", "new")).hasSize(1);
            await().atMost(Api.TIMEOUT).until(() -> alerts("edge_silent", "new").size() == 1);
            heartbeat.accept(0L);
            assertThat(alerts("edge_backlog", "cleared")).hasSize(1);
        }
        assertThat(alerts("edge_silent", "all")).hasSize(1);
    }

    @Test
    void aMessageThatContradictsAnEarlierOneIsRaisedUntilItIsSeenAndNoMoreCome() {
        fleet.shop.send(fleet.shop.start(1, "1", "monitor", ""), fleet.shop.start(1, "1", "monitor", ""));
        assertThat(alerts("messages_set_aside", "all")).isEmpty();

        fleet.shop.send(fleet.shop.start(1, "1", "charge", ""));
        acknowledge("messages_set_aside");
        assertThat(alerts("messages_set_aside", "acknowledged")).hasSize(1);

        TestService.sql(
                "UPDATE set_aside SET kept_at = now() - interval '2 hours' WHERE tester_id = ?", fleet.shop.tester);
        assertThat(alerts("messages_set_aside", "cleared")).hasSize(1);
        assertThat(alerts("messages_set_aside", "new")).isEmpty();
    }

    @Test
    void aCalibrationIsDueWhenThereIsNoneOrItIsOverAYearOld() {
        assertThat(alerts("calibration_due", "all")).isEmpty();
        fleet.test(fleet.add("a"), 1, TestFleet.NEW);
        assertThat(alerts("calibration_due", "new").get(0).path("cause").asString())
                .isEqualTo("NEVER");
        calibrate(370);
        assertThat(alerts("calibration_due", "new"))
                .singleElement()
                .satisfies(alert -> assertThat(alert.path("cause").asString()).isEqualTo("OLD"));
        calibrate(360);
        assertThat(alerts("calibration_due", "new")).isEmpty();
    }

    @Test
    void anAlertIsMailedOnceInItsReadersLanguageAlsoIfTheServerWasAway() throws IOException, MessagingException {
        calibrate(2);
        subscribe(",'language':'pt-BR'");
        TestFleet elsewhere = new TestFleet();
        elsewhere.test(elsewhere.add("other"), 1, TestFleet.WORN);
        String tag = fleet.add("Ёж<b>");
        fleet.test(tag, 1, TestFleet.WORN);
        await().atMost(Api.TIMEOUT)
                .until(() -> API.items("/recipients").get(0).path("failure").isString());

        smtp.start();
        MimeMessage first = awaitMail(1);
        fleet.test(fleet.add("second"), 1, TestFleet.WORN);

        assertThat(first.getSubject()).isEqualTo("Cellbench: Trocar: " + tag + " [Simulado]");
        assertThat(first.getContentType()).startsWith("text/plain");
        assertThat((String) first.getContent())
                .contains("Fraca demais", "https://cellbench.example" + Formats.batteryPath(tag))
                .doesNotContain(elsewhere.tag("other"));
        assertThat((String) awaitMail(2).getContent())
                .contains(fleet.tag("second"))
                .doesNotContain(tag);
    }

    @Test
    void aLetterThatCannotBeWrittenHoldsUpNoOtherRecipient() throws IOException, MessagingException {
        calibrate(2);
        Workshop broken = new Workshop();
        API.post("/recipients", Map.of("address", "abel@example.org", "site", broken.site))
                .json();
        subscribe("");
        smtp.start();
        TestService.sql("""
                INSERT INTO alert (kind, subject, site_id, tester_id, cause, simulated, raised_at)
                SELECT 'CALIBRATION_DUE_ODD', id, site_id, id, NULL, false, now() FROM tester WHERE id = ?""", broken.tester);
        try {
            fleet.test(fleet.add("worn"), 1, TestFleet.WORN);

            assertThat((String) awaitMail(1).getContent()).contains(fleet.tag("worn"));
            assertThat(API.items("/recipients").get(0).path("failure").isString())
                    .isTrue();
        } finally {
            TestService.sql("DELETE FROM alert WHERE tester_id = ?", broken.tester);
        }
    }

    @ParameterizedTest
    @CsvSource({"451 Try later, true, 0", "554 Looks like spam, true, 0", "250 Queued, false, 0", "'', false, 1"})
    void aLetterThatTheServerHeardOutIsSentAgainOnlyIfItSaidNo(String finalReply, boolean sentAgain, int inDoubt)
            throws IOException, MessagingException {
        calibrate(2);
        subscribe("");
        String first = fleet.add("<b>first");
        fleet.test(first, 1, TestFleet.WORN);
        assertThat(DisconnectingSmtpServer.receiveOne(TestService.SMTP_PORT, finalReply))
                .contains(first);

        smtp.start();
        fleet.test(fleet.add("second"), 1, TestFleet.WORN);
        StringBuilder received = new StringBuilder();
        for (int number = 1; !received.toString().contains(fleet.tag("second")); number++) {
            received.append(awaitMail(number).getContent());
        }

        assertThat(received.toString().contains(first)).isEqualTo(sentAgain);
        await().atMost(Api.TIMEOUT)
                .until(() ->
                        API.items("/recipients").get(0).path("lettersInDoubt").asInt() == inDoubt);
        if (inDoubt > 0) {
            assertThat(TestUser.of(API, "manager", fleet.shop.site)
                            .session()
                            .get("/setup/mail")
                            .body())
                    .contains("Mail in doubt", fleet.tag("&lt;b&gt;first"))
                    .doesNotContain(first);
            assertThat(TestUser.of(API, "manager", "main")
                            .session()
                            .get("/setup/mail")
                            .body())
                    .contains("Add a recipient")
                    .doesNotContain("Mail in doubt");
        }
    }

    @Test
    void aDigestOnRequestThatIsNotConfirmedIsNotSaidToHaveFailed() throws Exception {
        long id = subscribe(",'alerts':false");
        FutureTask<String> heard =
                new FutureTask<>(() -> DisconnectingSmtpServer.receiveOne(TestService.SMTP_PORT, ""));
        new Thread(heard).start();

        // Until it listens, the connection is refused.
        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(
                                API.post("/recipients/" + id + "/digest", "").problem(409))
                        .contains("may still arrive"));

        assertThat(heard.get()).contains("Batteries in service");
        assertThat(API.items("/recipients").get(0).path("failure").isNull()).isTrue();
    }

    @Test
    void theDigestComesOnceAWeekAndOnRequest() throws IOException, MessagingException {
        smtp.start();
        fleet.test(fleet.add("worn", Map.of("asset", "Truck 9")), 2, TestFleet.WORN);
        fleet.add("new");
        long id = subscribe(",'alerts':false");
        assertThat(API.post("/recipients", Map.of("address", "a@example.org\r\nBcc: b@example.org"))
                        .problem(400))
                .contains("one line");
        assertThat(API.post("/recipients", Map.of("address", "a@example.org, b@example.org"))
                        .problem(400))
                .contains("one e-mail address");

        TestService.sql("UPDATE recipient SET digest_at = now() - interval '7 days 1 minute' WHERE id = ?", id);

        assertThat((String) awaitMail(1).getContent())
                .contains(
                        "Batteries in service or in stock: 2",
                        "too little history",
                        "Replace: 1",
                        "Never tested: 1",
                        "last 7 days: 1",
                        fleet.tag("worn") + " · Truck 9 · Replace");
        await().until(() -> Instant.parse(
                        API.items("/recipients").get(0).path("digestAt").asString())
                .isAfter(TestFleet.daysAgo(1)));
        assertThat(API.post("/recipients/" + id + "/digest", "").status()).isEqualTo(204);
        assertThat(smtp.getReceivedMessages()).hasSize(2);
    }
}
