package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.LoadTestSender.asIfJudgedByTheFirstMethod;
import static org.cellbench.service.testing.LoadTestSender.steadyLoad;
import static org.cellbench.service.testing.PausedImport.inventory;
import static org.cellbench.service.testing.Sender.daysAgo;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.testing.LoadTestSender;
import org.cellbench.service.testing.PausedImport;
import org.cellbench.service.testing.Sender;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the pages show in Chromium for states that the demo does not have. The service's own tests check those states. */
class UnusualStatesBrowserTest {
    private final TestFleet fleet = new TestFleet();
    private final Workshop shop = fleet.shop;
    private final LoadTestSender loadTests = new LoadTestSender(shop);
    private final List<Runnable> repairs = new ArrayList<>();

    /** Other tests share the database. */
    @AfterEach
    void repair() {
        repairs.forEach(Runnable::run);
    }

    @Test
    void aLoadTestsPageClaimsNoMoreThanWasMeasured() throws Exception {
        long light = loadTests
                .judged(fleet.add("light", Map.of("ratedAh", 180, "ratedCca", 1100)), steadyLoad(12_700, 11_650, 130))
                .path("id")
                .asLong();
        long twoLevels = fleet.test(fleet.add("two"), 1, TestFleet.NEW);
        long old = fleet.test(fleet.add("old"), 1, TestFleet.NEW);
        asIfJudgedByTheFirstMethod(old);

        try (Browser browser = Browser.onTestService()) {
            browser.open("/runs/" + light);
            assertThat(browser.text("#cca")).startsWith("at least ");
            assertThat(browser.text("#reasons")).contains("A load of about 550 A");
            browser.assertSound("run-light-load");
            browser.resize(360, 1500);
            browser.open("/runs/" + twoLevels);
            assertThat(browser.text(".facts")).contains("Second level");
            browser.assertSound("run-two-levels");
            browser.open("/runs/" + old);
            assertThat(browser.text("#earlier-method")).contains("Test the battery again");
            browser.assertSound("run-earlier-method");
        }
    }

    @Test
    void theFormKeepsWhatWasTypedThroughAnImportAndShowsWhatItWouldReplace() throws SQLException, IOException {
        API.register(shop.tag, shop.site);
        try (Browser browser = Browser.onTestService()) {
            browser.open("/batteries/" + shop.tag + "/edit");
            browser.type("[name=notes]", "Cracked lid");
            try (PausedImport unused = new PausedImport(shop, inventory(List.of(shop.tag), 70))) {
                browser.click("#save");
                browser.awaitText("[role=alert]", "An inventory import is changing");
            }

            browser.click("#save");
            browser.awaitText("[role=alert]", "has changed since you opened it");
            assertThat(browser.text("#differences tbody").lines())
                    .containsExactly("Rated capacity (Ah)\t70\t60", "Notes\t–\tCracked lid");
            assertThat(API.get("/batteries/" + shop.tag).json().path("notes").isNull())
                    .isTrue();
            for (int width : Browser.walkedWidthsPx()) {
                browser.resize(width, 1400);
                browser.assertSound("battery-stale");
            }

            browser.type("[name=ratedAh]", "70");
            browser.click("#save");
            browser.awaitText(".notes", "Cracked lid");
        }
    }

    @Test
    void aLongTagPushesNoVerdictOutOfView() {
        fleet.test(fleet.add("W".repeat(50), Map.of("asset", "9BWZZZ377VT004251")), 1, TestFleet.WORN);
        try (Browser browser = Browser.onTestService()) {
            for (int widthPx : List.of(360, 1280)) {
                browser.resize(widthPx, 900);
                for (String list : List.of("/runs", "/batteries", "/")) {
                    browser.open(list + "?site=" + fleet.shop.site);
                    assertThat((Long) browser.script("""
                            const list = document.querySelector('#list .scroll:has(.badge)');
                            return list.scrollWidth - list.clientWidth"""))
                            .as("px hidden of %s at %d px", list, widthPx)
                            .isZero();
                }
            }
        }
    }

    @Test
    void thePagesSayThatABatteryWasNotAssessed() throws IOException {
        String tag = fleet.add("a");
        fleet.test(fleet.add("worn"), 1, TestFleet.WORN);
        Sender tester = Sender.measuring();
        repairs.add(StoredRuns.damageSamples(tester.lowTest(tag, daysAgo(1))));
        tester.charge(tag, daysAgo(2));
        assertThat(StoredRuns.alerts(tag)).containsExactly("NOT_ASSESSED");

        try (Browser browser = Browser.onTestService()) {
            for (int widthPx : Browser.walkedWidthsPx()) {
                browser.resize(widthPx, 900);
                browser.open("/?site=" + shop.site);
                browser.awaitText("#list", "Not assessed");
                browser.assertSound("not-assessed-work");
                browser.open("/batteries/" + tag);
                browser.awaitText("#not-assessed", "do not rely on its earlier results");
                browser.assertSound("not-assessed-battery");
            }
        }
    }

    @Test
    void thePagesShowASimulatedRunsResultAndSayThatItDoesNotCount() throws IOException {
        String tag = fleet.add("a");
        fleet.simulateWornTests(tag);

        try (Browser browser = Browser.onTestService()) {
            for (int widthPx : Browser.walkedWidthsPx()) {
                browser.resize(widthPx, 900);
                browser.open("/batteries/" + tag);
                browser.awaitText("#task", "Never tested");
                browser.assertSound("uncounted-battery");
                browser.click("#uncounted a");
                browser.awaitText("#verdict", "REPLACE");
                assertThat(browser.text("h1")).contains("Simulated");
                assertThat(browser.text("#uncounted")).contains("does not count");
                browser.assertSound("uncounted-run");
            }
        }
    }

    @Test
    void thePagesSayWhatIsWrongWithATagAndLeadToTheRemedy() throws IOException {
        String stored = shop.tag + "\u200b1";
        String sent = "🔋".repeat(30);
        shop.registerUnchecked(stored);
        shop.sendLoadTest(sent, 1);
        try (Browser browser = Browser.onTestService()) {
            for (int width : Browser.walkedWidthsPx()) {
                browser.resize(width, 1200);
                browser.open(Formats.batteryPath(sent));
                browser.awaitText("#flawed-tag", "longer than the 64 bytes");
                browser.assertSound("tag-unregistrable");
                browser.click("table a[href^='/runs/']");
                browser.awaitText("#name-battery", "Which battery");
                browser.assertSound("tag-unregistrable-run");
                browser.open(Formats.batteryPath(stored));
                browser.awaitText("#flawed-tag", "invisible character");
                browser.assertSound("tag-flawed");
                browser.click("#flawed-tag a");
                browser.awaitText("h1", "Edit");
                browser.assertSound("tag-rename");
            }
            browser.type("[name=tag]", shop.tag + "-1");
            browser.click("#save");
            browser.awaitText("h1", shop.tag + "-1");
        }
    }
}
