package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Ports;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.Fault;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.VirtualTester;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** The bench pages in Chromium, with the firmware core behind them on real MQTT. */
class BenchBrowserTest {
    private static final BatterySpec CELL = BatterySpec.sound(Chemistry.FLOODED, 1, 250, 0.6);
    private static final BatterySpec FLAT = BatterySpec.sound(Chemistry.FLOODED, 6, 60, 0.2);
    private static Browser browser;

    private final Workshop shop = new Workshop();
    private EdgeSettings settings;
    private EdgeAgent edge;
    private VirtualTester tester;

    @BeforeAll
    static void signIn() {
        browser = Browser.onTestService();
    }

    @AfterAll
    static void quit() {
        browser.close();
    }

    @BeforeEach
    void powerUp(@TempDir Path spool) throws Exception {
        int port = Ports.free();
        settings = new EdgeSettings(
                spool, URI.create(API.url()), shop.edge.token(), new EdgeSettings.Listen("127.0.0.1", port));
        edge = EdgeAgent.start(settings);
        tester = VirtualTester.powerUp(
                new MqttLogin("127.0.0.1", port, shop.tester, shop.testerPassword),
                Board.REFERENCE,
                tag -> Optional.of(FLAT).filter(unused -> tag.endsWith("flat")));
        await().atMost(Api.TIMEOUT)
                .until(() ->
                        API.get("/testers/" + shop.tester).json().path("online").asBoolean());
    }

    @AfterEach
    void powerDown() {
        tester.close();
        edge.close();
        assertThat(browser.text("main")).doesNotContain("??").doesNotContainPattern("\\bnull\\b");
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void aDischargeShowsMinutesLeftFromItsModelsCurvesOnTheTesterAndThePage() throws Exception {
        String tag = shop.tag + "-flat";
        for (String each : List.of(shop.tag, tag)) {
            API.post(
                            "/batteries",
                            Map.of(
                                    "tag",
                                    each,
                                    "site",
                                    shop.site,
                                    "chemistry",
                                    "flooded",
                                    "cells",
                                    6,
                                    "ratedAh",
                                    60,
                                    "model",
                                    shop.site))
                    .json();
        }
        for (int amps : List.of(5, 20)) {
            JsonNode run = API.upload(
                            "/imports/logs?battery=" + shop.tag,
                            TestLogs.discharge("2024-03-01T08:00", amps, 50).getBytes(UTF_8))
                    .json();
            assertThat(API.send("PUT", "/runs/" + run.path("id") + "/reference-curve", "")
                            .status())
                    .isEqualTo(204);
        }

        browser.open("/bench/" + shop.tester + "?job=capacity_test&tag=" + tag);
        browser.type("[name=amps]", "10");
        browser.click("#clamped");
        browser.click("#start");

        browser.awaitText("#minutes-basis", "the reference curves of its model");
        browser.retrying(() -> assertThat(browser.text("#minutes-left")).matches("[12]\\d\\d min left"));
        assertThat(browser.text("#other-estimates")).containsPattern("Coulomb counting\\s+3\\d\\d min");
        browser.retrying(() -> assertThat(API.get("/testers/" + shop.tester)
                        .json()
                        .findPath("minutesLeft")
                        .asInt(0))
                .isGreaterThan(100));
        browser.screenshot("minutes-left");
        browser.click("#stop");
        browser.awaitText("#ending", "STOPPED");
    }

    private void choose(int channel, String tag, String job) {
        browser.open("/bench/" + shop.tester);
        browser.click("nav.tabs a[href$='channel=" + channel + "']");
        browser.awaitText("nav.tabs [aria-current]", "Channel " + channel);
        browser.type("#tag", tag + Keys.ENTER);
        browser.click("#job-" + job);
        browser.retrying(() -> assertThat(browser.script("return document.querySelector('[name=job]')?.value"))
                .isEqualTo(job));
    }

    private static void confirmAndStart() {
        browser.click("#clamped");
        browser.click("#start");
    }

    @Test
    void aCellIsChargedOnItsOwnChannelAdjustedAndEndedByAFault() throws Exception {
        API.register(shop.tag, shop.site, CELL);
        choose(2, shop.tag, "charge");
        browser.click("#settings summary");
        browser.type("[name=amps]", "90");
        confirmAndStart();
        browser.awaitText(".verdict", "does not suit this battery");

        int profile = API.put("/charge-profiles/flooded", "{'chargeVoltsPerCell':2.4,'rateC':0.05}")
                .json()
                .path("version")
                .asInt();
        choose(2, shop.tag, "charge");
        browser.click("#settings summary");
        browser.type("[name=amps]", "5 A");
        confirmAndStart();
        browser.awaitText(".phase", "Bulk charge");
        API.put("/charge-profiles/flooded", "{'chargeVoltsPerCell':2.38,'rateC':0.1}")
                .json();
        assertThat(API.onlyRun(shop.tag).path("chargeProfileVersion").asInt()).isEqualTo(profile);
        assertThat(API.onlyRun(shop.tag).path("params").toString())
                .contains("\"charge_mv\":2400", "\"current_ma\":5000");
        browser.type("#adjust [name=amps]", "26" + Keys.ENTER);
        browser.awaitText("#adjust", "from 2.5 to 25");
        browser.type("#adjust [name=amps]", "15,0" + Keys.ENTER);
        browser.awaitText("#adjust", "has taken it");
        browser.retrying(() -> assertThat(browser.text(".readings")).containsPattern("(14\\.99|15\\.00|15\\.01) A"));
        browser.retrying(() -> assertThat(browser.curvePoints()).isGreaterThan(20));
        browser.assertSound("charging");

        tester.cause(2, Fault.OVERHEATED);
        browser.awaitText("#ending", "Let things cool");
        assertThat(API.onlyRun(shop.tag).path("channel").asInt()).isEqualTo(2);
        assertThat(browser.isInView("#stop")).isFalse();
    }

    @Test
    void aWeldedRelayPutsAnAlarmOnThePage() throws Exception {
        API.register(shop.tag, shop.site);
        choose(0, shop.tag, "capacity_test");
        confirmAndStart();
        browser.retrying(() -> assertThat(browser.text(".readings")).containsPattern("-(2\\.99|3\\.0\\d) A"));
        tester.cause(0, Fault.WELDED_RELAY);
        browser.click("#stop");

        browser.awaitText("#alarm", "unclamp now");
        browser.assertSound("alarm");
        assertThat(API.post(
                                "/testers/" + shop.tester + "/commands",
                                Map.of("type", "start", "procedure", "charge", "battery", shop.tag))
                        .problem(409))
                .contains("alarm");

        tester.cause(0, Fault.UNCLAMPED);
        browser.open("/bench/" + shop.tester);
        browser.retrying(() -> assertThat(browser.text(".readings")).containsPattern("0\\.00\\d V"));
        browser.click("#stop");
        browser.retrying(() -> assertThat(browser.text("#phase")).containsPattern("Cooling down|Ready"));
        assertThat(browser.text("#alarm")).isBlank();
    }

    @Test
    void aServiceGoesOnToChargeAFlatBatteryUntilItIsStopped() throws Exception {
        API.register(shop.tag + "-flat", shop.site);
        choose(0, shop.tag + "-flat", "service");
        confirmAndStart();

        browser.awaitText(".phase", "Bulk charge");
        browser.awaitText("#steps", "Charge and retest");
        browser.screenshot("service");
        browser.click("#stop");
        browser.awaitText("#ending", "STOPPED");
        assertThat(API.items("/batteries/" + shop.tag + "-flat/runs")).hasSize(2);
    }

    @Test
    void theVoltageIsCalibratedStepByStepAndDated() throws Exception {
        browser.open("/bench/" + shop.tester);
        browser.click("#calibrate");
        browser.click("#voltage [name=clamped]");
        browser.click("#voltage button");

        browser.awaitText("#guide", "lower source");
        sendUntil("63", "#reference", "Check the multimeter");
        browser.screenshot("calibrating");
        sendUntil("6,33", "#guide", "higher source");
        sendUntil("12.66", "#ending", "CALIBRATED");

        assertThat(browser.text("#correction")).containsPattern("1\\.00\\d\\d");
        browser.open("/bench/" + shop.tester);
        browser.awaitText("main", "Voltage calibrated");
    }

    /** The tester turns a reading down until its own is steady. */
    private static void sendUntil(String reading, String selector, String expected) {
        await().atMost(Api.TIMEOUT)
                .pollInterval(Duration.ofSeconds(2))
                .pollInSameThread()
                .until(() -> {
                    if (browser.text(selector).contains(expected)) {
                        return true;
                    }
                    browser.script("""
                    const form = document.getElementById('reference');
                    form.elements.value.value = arguments[0];
                    form.requestSubmit();""", reading);
                    return false;
                });
    }

    @Test
    void whatWasMeasuredOfflineArrivesAfterAReset() throws Exception {
        API.register(shop.tag, shop.site, CELL);
        choose(1, shop.tag, "pulse_test");
        confirmAndStart();
        browser.awaitText(".phase", "Pulse");

        edge.close();
        browser.awaitText("main", "not reporting");
        int arrived = API.onlyRun(shop.tag).path("sampleCount").asInt();
        tester.reset();
        edge = EdgeAgent.start(settings);

        browser.awaitText("#ending", "lost power");
        assertThat(API.onlyRun(shop.tag).path("sampleCount").asInt()).isGreaterThan(arrived + 30);
        assertThat(API.onlyRun(shop.tag).path("missingMessages").asInt()).isZero();
    }
}
