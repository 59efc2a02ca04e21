package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Receiver;
import org.cellbench.service.testing.TestFleet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An administrator connects another system, in Chromium. Its receiver is on the loopback address. */
class WebhookBrowserTest {
    @ParameterizedTest
    @MethodSource("org.cellbench.system.Browser#walkedWidthsPx")
    void aWebhookIsAddedTestedRepairedAndRemoved(int widthPx) throws IOException {
        TestFleet fleet = new TestFleet();
        try (Receiver receiver = new Receiver();
                Browser browser = Browser.onTestService()) {
            browser.resize(widthPx, 1100);
            browser.open("/setup/webhooks");
            browser.type("#add-webhook [name=name]", "Maintenance <software>");
            browser.type("#add-webhook [name=url]", receiver.url().replace("//", "//ana:secret@"));
            browser.click("#add-webhook [value='" + fleet.shop.site + "']");
            browser.click("#add-webhook button");
            browser.awaitText("[role=alert]", "no user name or password");
            browser.type("#add-webhook [name=url]", receiver.url());
            browser.click("#add-webhook button");
            browser.awaitText(".secret", "whsec_");
            browser.assertSound("webhooks");

            browser.click("#list tbody tr:last-child a");
            browser.awaitText("h1", "Maintenance <software>");
            String route = browser.path().replace("/setup", "");
            browser.click("#test");
            browser.awaitText("[role=status]", "has taken the test");

            receiver.answer(exchange -> {
                exchange.getResponseHeaders().add("Retry-After", "3600");
                exchange.sendResponseHeaders(503, -1);
            });
            fleet.add("a");
            await().atMost(Api.TIMEOUT)
                    .until(() -> API.get(route).json().path("failures").asInt() == 1);
            browser.click("#test");
            browser.awaitText("[role=alert]", "The receiver answered 503");
            assertThat(browser.text("#state")).contains("Retrying", "Later events are waiting");
            browser.assertSound("webhook");

            receiver.answer(200);
            browser.click("#resume");
            await().atMost(Api.TIMEOUT)
                    .until(() -> API.get(route).json().path("failures").asInt() == 0);
            browser.open("/setup" + route);
            assertThat(browser.text("#list tbody tr")).contains("task.changed", "Delivered");

            browser.click("#remove summary");
            browser.click("#remove button");
            browser.awaitText("h1", "Webhooks");
            API.get(route).problem(404);
        }
    }
}
