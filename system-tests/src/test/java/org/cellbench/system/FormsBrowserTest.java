package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.util.Map;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** What only a browser shows of forms: what it sends, what a reload repeats, and what the scripts do. */
class FormsBrowserTest {
    private static Workshop shop;
    private static TestUser admin;
    private static Browser browser;

    @BeforeAll
    static void signIn() {
        shop = new Workshop();
        admin = TestUser.of(API, "administrator");
        browser = new Browser(API.url());
        browser.open("/");
        browser.signIn(admin.name(), admin.password());
        browser.awaitText("h1", "Work to do");
    }

    @AfterAll
    static void close() {
        browser.close();
    }

    private static void assertSound(String name) throws IOException {
        for (int widthPx : Browser.walkedWidthsPx()) {
            browser.resize(widthPx, 1500);
            browser.assertSound(name);
        }
    }

    private static Object valueOf(String selector) {
        return browser.script("return document.querySelector(arguments[0]).value", selector);
    }

    private static void sendAfterTheSessionHasEnded(String button) {
        TestService.sql("DELETE FROM spring_session WHERE principal_name = ?", admin.name());
        browser.click(button);
        browser.awaitText("main", "Sign in to get it back");
        browser.signIn(admin.name(), admin.password());
        browser.awaitText(".banner", "was not sent");
    }

    @Test
    void aUserIsAddedAfterARefusalAndAnEndedSessionAndKeepsThePasswordOnAReload() throws IOException {
        String site = "[name=sites][value=" + shop.site + "]";
        browser.open("/setup/users");
        browser.type("#add-user [name=name]", "no name");
        browser.click("[name=role][value=manager]");
        browser.click(site);
        browser.click("#add-user button");
        browser.awaitText("main", "starts with a letter");
        browser.type("#add-user [name=name]", "kept-user");
        sendAfterTheSessionHasEnded("#add-user button");

        browser.click("#add-user button");
        browser.awaitText("main", "The password of kept-user");
        String password = browser.text(".secret");
        browser.reload();
        browser.awaitText("main", "no other was made");
        assertThat(new Session(API.url()).signIn("kept-user", password)).isEqualTo("/");
        assertThat(API.items("/users?q=kept-user").get(0).toString())
                .contains("\"manager\"", "\"sites\":[\"" + shop.site + "\"]");

        browser.open("/setup/users/kept-user");
        browser.click(site);
        browser.click("#save");
        browser.awaitText("main", "Choose at least one site");
        assertSound("user-without-site");
        browser.click(site);
        browser.click("[name=allSites][value=true]");
        browser.click("#save");
        browser.awaitText("main", "Saved");
        assertThat(API.items("/users?q=kept-user").get(0).path("allSites").asBoolean())
                .isTrue();
    }

    @Test
    void aNumberIsSentAsTypedAndARefusedFormLeadsBackToItsOwnPage() throws IOException {
        browser.open("/banks/new");
        browser.type("[name=name]", "Kept bank");
        browser.type("[name=count]", "2 cells");
        browser.type("[name=ratedAh]", "25,000" + Keys.ENTER);
        browser.awaitText("main", "could mean 25000 Ah or 25 Ah");
        assertSound("number-asked-about");
        browser.type("[name=ratedAh]", "1,200");

        sendAfterTheSessionHasEnded("#save");

        assertThat(browser.path()).isEqualTo("/banks/new");
        assertThat(valueOf("[name=ratedAh]")).isEqualTo("1,200");
        assertSound("form-given-back");
    }

    @Test
    void aFoldedFormOpensWithWhatWasTypedWhateverItsBatteryIsCalled() {
        String tag = "Ç 1/2;%+";
        API.post("/batteries", Map.of("tag", tag, "site", shop.site, "chemistry", "agm", "cells", 6, "ratedAh", 60))
                .json();
        browser.open(Formats.batteryPath(tag));
        browser.click("details:has([name=because]) summary");
        browser.type("[name=because]", "Cracked case");

        sendAfterTheSessionHasEnded("form:has([name=because]) button");

        assertThat(valueOf("[name=because]")).isEqualTo("Cracked case");
        browser.click("form:has([name=because]) button");
        browser.awaitText("main", "It is retired");
    }

    @Test
    void theGuideAndTheAccountFitTheScreen() throws IOException {
        browser.open("/setup/guide");
        browser.awaitText("#step-tester", "virtual tester");
        assertSound("guide");
        browser.open("/account");
        browser.awaitText("#password", "once more");
        assertSound("account");
    }
}
