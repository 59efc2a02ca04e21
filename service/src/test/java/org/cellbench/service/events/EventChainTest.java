package org.cellbench.service.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.internet.MimeMessage;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.protocol.Secret;
import org.cellbench.service.CellbenchService;
import org.cellbench.service.setup.FirstStart;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** This service has no sweep within the test's time, so only events can carry a run's end to a mail. */
class EventChainTest {
    private static final GreenMail SMTP = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());

    @BeforeAll
    static void startSmtp() {
        SMTP.start();
    }

    @AfterAll
    static void stopSmtp() {
        SMTP.stop();
    }

    @Test
    void aRunsEndLeadsToItsVerdictItsAlertAndItsMail() throws Exception {
        Map<String, String> settings =
                new HashMap<>(TestService.newDatabase("no_sweeps").springSettings());
        settings.putAll(Map.of(
                "server.port",
                "0",
                "cellbench.runs.sweep-period",
                "1d",
                "cellbench.alerts.sweep-period",
                "1d",
                "cellbench.mail.host",
                "127.0.0.1",
                "cellbench.mail.port",
                String.valueOf(SMTP.getSmtp().getPort()),
                "cellbench.mail.security",
                "none",
                "cellbench.mail.from",
                "bench@example.org"));
        try (var service = CellbenchService.start(settings)) {
            String token = Secret.generate();
            service.getBean(FirstStart.class)
                    .installIfEmpty(() -> new FirstStart.Plan(
                            "main", "Main", false, "admin", Secret.generate(), token, null, "first", "First", null));
            Api api = new Api("http://127.0.0.1:" + service.getEnvironment().getProperty("local.server.port"), token);
            Workshop shop = new Workshop(api, "yard");
            api.register(shop.tag, shop.site);
            api.post("/recipients", Map.of("address", "ana@example.org", "digest", false))
                    .json();

            shop.send(Workshop.asMeasured(shop.loadTest(Condition.AGED, 1)));

            await().atMost(Api.TIMEOUT).until(() -> SMTP.getReceivedMessages().length > 0);
            assertThat(SMTP.getReceivedMessages())
                    .extracting(MimeMessage::getSubject)
                    .containsExactly("Cellbench: Replace: " + shop.tag);
        }
    }
}
