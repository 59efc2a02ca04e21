package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.VirtualTester;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** An administrator's way from an empty {@code up} to the first verdict, by the pages alone. */
class FirstRunTest {
    @Test
    void theGuideLeadsToTheFirstTest(@TempDir Path scratch) throws Exception {
        Path data = scratch.resolve("data");
        try (Program up = Program.cellbench(scratch, "up", "--data", data, "--http-port", 0, "--mqtt-port", 0)
                        .awaitReady();
                Browser browser = new Browser(Program.api(data).url())) {
            JsonNode access = Program.access(data);
            assertThat(up.output()).contains(Program.api(data).url());
            assertThat(Program.api(data).items("/testers"))
                    .singleElement()
                    .matches(tester -> !tester.path("simulated").asBoolean());
            browser.open("/");
            browser.signIn("admin", access.path("password").asString());
            browser.click("#guide");
            browser.awaitText("#step-edge", "Done");
            assertThat(Stream.of("site", "tester", "user", "run").map(step -> browser.text("#step-" + step)))
                    .allMatch(text -> text.contains("To do"));
            browser.assertSound("guide");
            for (String page : List.of(
                    "/batteries",
                    "/runs",
                    "/vehicles",
                    "/warranty",
                    "/banks",
                    "/labels",
                    "/cold",
                    "/replacements",
                    "/models",
                    "/health",
                    "/alerts")) {
                browser.open(page);
                assertThat(browser.text("#list")).as(page).matches("No.*\\.");
            }

            browser.open("/setup/guide");
            browser.click("#step-site a");
            browser.type("[name=name]", "Oficina");
            browser.type("[name=timeZone]", "America/Manaus" + Keys.ENTER);
            browser.awaitText("h1", "Oficina");
            browser.open("/setup");
            browser.type("[name=id]", "bay-1" + Keys.ENTER);
            browser.awaitText("main", "--tester bay-1");
            MqttLogin login =
                    new MqttLogin("127.0.0.1", access.at("/mqtt/port").asInt(), "bay-1", browser.text(".secret"));
            try (VirtualTester tester = VirtualTester.powerUp(login, Board.CLASSIC, tag -> Optional.empty())) {
                testAsNewUser(browser);
            }

            assertThat(Program.api(data).get("/setup").json()).hasSize(5).allMatch(JsonNode::asBoolean);
            assertThat(Program.api(data).items("/sites").get(0).path("timeZone").asString())
                    .isEqualTo("America/Manaus");
            assertThat(Program.api(data).onlyRun("B-1").path("ranBy").asString())
                    .isEqualTo("joão");
            assertThat(browser.consoleErrors()).isEmpty();

            assertThat(Program.api(data).send("DELETE", "/users/admin", "").problem(409))
                    .contains("That is you");
            assertThat(Program.api(data).send("DELETE", "/users/jo%C3%A3o", "").status())
                    .isEqualTo(204);
            browser.open("/");
            browser.awaitText("h1", "Sign in");
            assertThat(up.errors()).doesNotContain("Exception");
        }
        assertThat(Program.cellbench(scratch, "demo", "--data", data, "--http-port", 0, "--mqtt-port", 0)
                        .failsWithOneLine())
                .contains("a real workshop");
    }

    @Test
    void aNewcomerWithNoTesterGetsAVerdictOnAPhone(@TempDir Path scratch) throws Exception {
        Path data = scratch.resolve("data");
        try (Program up = Program.cellbench(scratch, "up", "--data", data, "--http-port", 0, "--mqtt-port", 0)
                        .awaitReady();
                Browser browser = new Browser(Program.api(data).url())) {
            browser.resize(360, 740);
            browser.open("/");
            browser.signIn("admin", Program.access(data).path("password").asString());
            browser.click("#type-result");
            browser.type("#tag", "VAN-1" + Keys.ENTER);
            browser.type("[name=ratedCca]", "600");
            browser.type("[name=restVolts]", "126");
            browser.type("[name=cca]", "540" + Keys.ENTER);
            browser.awaitText("[role=alert]", "cannot have 126");
            browser.assertSound("typed-refused");
            browser.type("[name=restVolts]", "12.6" + Keys.ENTER);
            browser.awaitText("#verdict", "GOOD");
            assertThat(browser.isInView("#verdict")).isTrue();
            assertThat(browser.isInView("#tag")).isTrue();
            browser.assertSound("typed-verdict");

            // A scanner needs no tap, and its Enter moves on to the first figure.
            browser.click("#kind-rest_voltage");
            browser.press("van-1" + Keys.ENTER + "12,1" + Keys.ENTER);
            browser.awaitText("#upkeep", "LOW CHARGE");
            assertThat(Program.api(data).items("/work"))
                    .extracting(row -> row.path("task").asString())
                    .containsExactly("CHARGE");
            assertThat(browser.consoleErrors()).isEmpty();
            assertThat(up.errors()).doesNotContain("Exception");
        }
    }

    private static void testAsNewUser(Browser browser) {
        browser.open("/setup/users");
        browser.type("#add-user [name=name]", "João" + Keys.ENTER);
        browser.awaitText("main", "The password of joão");
        String password = browser.text(".secret");
        browser.click("a[href$='jo%C3%A3o']");
        browser.awaitText("h1", "joão");
        browser.click("#save");
        browser.awaitText("main", "Saved");
        browser.open("/account");
        browser.click("#sign-out");
        browser.signIn("JOÃO", password);
        browser.awaitText("h1", "Work to do");

        browser.open("/bench");
        browser.awaitText("[data-tester=bay-1]", "Ready");
        browser.click("[data-tester=bay-1] a");
        browser.type("#tag", "B-1" + Keys.ENTER);
        browser.type("[name=ratedAh]", "60" + Keys.ENTER);
        browser.click("#clamped");
        browser.click("#start");
        browser.awaitText(".phase", "Under load");
        browser.click("#stop");
        browser.awaitText("#verdict", "INVALID");
    }
}
