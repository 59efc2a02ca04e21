package org.cellbench.service.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** What was typed comes back, whether the form was refused or its session had ended. */
class KeptFormTest {
    private static final Map<String, String> BATTERY = Map.of(
            "tag",
            "KEPT-<1>",
            "site",
            "main",
            "chemistry",
            "agm",
            "cells",
            "6",
            "ratedAh",
            "1,200",
            "notes",
            "</textarea> & more");

    private static String afterSending(Session session, String path, Map<String, String> fields) {
        HttpResponse<String> reply = session.post(path, fields);
        return (reply.statusCode() == 302 ? session.get(Session.outcome(reply)) : reply).body();
    }

    private static void expire(TestUser user) {
        TestService.sql("DELETE FROM spring_session WHERE principal_name = ?", user.name());
    }

    /** As a browser sends it from a page of an earlier session. */
    private static HttpRequest.Builder stale(TestUser user, String path, Map<String, String> fields) {
        Map<String, String> all = new HashMap<>(fields);
        all.put("_csrf", "of-an-earlier-session");
        return user.session().form(path, all).header("Referer", API.url() + path);
    }

    @Test
    void aRefusedFormOfSetupKeepsWhatWasChosen() {
        Workshop shop = new Workshop();
        Session admin = TestUser.of(API, "administrator").session();
        String siteChosen = "<option value=\"" + shop.site + "\" selected";

        assertThat(afterSending(
                        admin,
                        "/setup/users",
                        Map.of(
                                "name",
                                "\"no\" name",
                                "role",
                                "manager",
                                "allSites",
                                "false",
                                "sites",
                                shop.site,
                                "singleSignOn",
                                "true")))
                .contains(
                        "value=\"&quot;no&quot; name\"",
                        "value=\"manager\" checked",
                        "value=\"" + shop.site + "\" checked",
                        "name=\"singleSignOn\" value=\"true\" checked")
                .doesNotContain("value=\"technician\" checked");
        assertThat(afterSending(admin, "/setup/users", Map.of("name", "admin", "role", "viewer", "sites", shop.site)))
                .contains("already a user", "value=\"viewer\" checked", "value=\"" + shop.site + "\" checked");
        assertThat(afterSending(admin, "/setup/testers", Map.of("id", "no id", "name", "Bay 7", "site", shop.site)))
                .contains("value=\"no id\"", "value=\"Bay 7\"", siteChosen);
        assertThat(afterSending(admin, "/setup/edges", Map.of("name", " ", "site", shop.site)))
                .contains(siteChosen);
        assertThat(afterSending(
                        admin, "/setup/sites", Map.of("code", "no code", "name", "North", "timeZone", "Asia/Tokyo")))
                .contains("value=\"no code\"", "value=\"North\"", "autocomplete=\"off\" value=\"Asia/Tokyo\"");
        assertThat(afterSending(
                        admin,
                        "/setup/mail",
                        Map.of("address", "a@b@c", "site", shop.site, "language", "pt-BR", "digest", "true")))
                .contains(
                        "value=\"a@b@c\"",
                        siteChosen,
                        "value=\"pt-BR\" selected",
                        "name=\"digest\" value=\"true\" checked")
                .doesNotContain("name=\"alerts\" value=\"true\" checked");
        assertThat(afterSending(admin, "/account/tokens", Map.of("label", "x".repeat(101))))
                .contains("longer than 100", "value=\"" + "x".repeat(101));
    }

    @Test
    void aRefusedFormOfARunKeepsWhatWasTypedOnceAndLeavesThePagesOtherFormsAlone() {
        Workshop shop = new Workshop();
        API.register(shop.tag, shop.site);
        shop.send(shop.loadTest(Condition.HEALTHY, 1));
        String run = "/runs/" + API.onlyRun(shop.tag).path("id").asLong();
        Session ana = TestUser.of(API, "technician").session();

        assertThat(afterSending(ana, run + "/trusted-cca", Map.of("cca", "12 V", "standard", "DIN")))
                .contains("has the wrong unit", "value=\"12 V\"", "<option selected=\"selected\">DIN");
        assertThat(afterSending(ana, run + "/move", Map.of("tag", "NO-SUCH", "reason", "Mixed up")))
                .contains("value=\"NO-SUCH\"")
                .containsOnlyOnce("value=\"Mixed up\"");
        assertThat(ana.page(run)).doesNotContain("Mixed up");
    }

    @Test
    void aFormSentAfterItsSessionEndedComesBackUnsavedAfterSigningIn() {
        TestUser ana = TestUser.of(API, "technician");
        Session session = ana.session();
        expire(ana);

        assertThat(Session.outcome(session.send(stale(ana, "/add-battery", BATTERY))))
                .isEqualTo("/login?expired");
        assertThat(session.get("/login?expired").body())
                .contains("was not sent")
                .doesNotContain("KEPT");
        assertThat(session.signIn(ana.name(), "a slip")).isEqualTo("/login?error");
        assertThat(session.signIn(ana.name(), ana.password())).isEqualTo("/add-battery");

        assertThat(session.get("/add-battery").body())
                .contains(
                        "was not sent",
                        "value=\"KEPT-&lt;1&gt;\"",
                        "value=\"1,200\"",
                        "value=\"agm\" selected",
                        "&lt;/textarea&gt; &amp; more</textarea>")
                .doesNotContain("of-an-earlier-session");
        assertThat(API.items("/batteries?q=KEPT-")).isEmpty();
        assertThat(session.page("/add-battery")).doesNotContain("KEPT");
    }

    @Test
    void aFormFromBeforeASignInInAnotherTabComesBackAtOnce() {
        TestUser ana = TestUser.of(API, "technician");

        assertThat(Session.outcome(ana.session().send(stale(ana, "/add-battery", BATTERY))))
                .isEqualTo("/add-battery");
        assertThat(ana.session().get("/add-battery").body()).contains("was not sent", "value=\"1,200\"");
        assertThat(API.items("/batteries?q=KEPT-")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "Sec-Fetch-Site, cross-site",
        "Sec-Fetch-Site, same-site",
        "Origin, https://other.example",
        "Origin, null",
        "HX-Request, true"
    })
    void aFormFromAnotherSiteOrFromAScriptIsOnlyRefused(String header, String value) {
        TestUser ana = TestUser.of(API, "technician");

        assertThat(ana.session()
                        .send(stale(ana, "/add-battery", BATTERY).header(header, value))
                        .statusCode())
                .isEqualTo(403);
        assertThat(ana.session().page("/add-battery")).doesNotContain("KEPT");
    }

    @ParameterizedTest
    @CsvSource({"//other.example/page", "/\\other.example", "https://other.example//page", "no address"})
    void theWayBackStaysOnThisService(String page) {
        TestUser ana = TestUser.of(API, "technician");

        assertThat(Session.outcome(ana.session().send(stale(ana, "/add-battery", Map.of("_page", page)))))
                .isEqualTo("/add-battery");
    }

    @Test
    void anEditThatComesBackIsStillOfTheVersionThatWasOpened() {
        Workshop shop = new Workshop();
        API.register(shop.tag, shop.site);
        TestUser ana = TestUser.of(API, "technician");
        String edit = "/batteries/" + shop.tag + "/edit";

        ana.session().send(stale(ana, edit, Map.of("tag", "HIDDEN-TAG", "version", "as-opened", "ratedAh", "70")));

        assertThat(ana.session().get(edit).body())
                .contains("value=\"as-opened\"", "value=\"70\"")
                .doesNotContain("HIDDEN-TAG");
    }

    @Test
    void aQuickStartComesBackWithItsPaperworkAndItsClampsToBeConfirmedAfresh() {
        Workshop shop = new Workshop();
        API.register(shop.tag, shop.site);
        shop.status(0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'idle'}]}");
        TestUser ana = TestUser.of(API, "technician");
        String page = "/batteries/" + shop.tag;

        ana.session()
                .send(stale(
                                ana,
                                "/bench/" + shop.tester + "/start",
                                Map.of("tag", shop.tag, "clamped", "true", "charged", "true", "workOrder", "WO-7"))
                        .setHeader("Referer", API.url() + page));

        assertThat(ana.session().get(page).body())
                .contains("value=\"WO-7\"")
                .containsPattern("name=\"charged\"[^>]* checked")
                .doesNotContainPattern("name=\"clamped\"[^>]* checked");
        assertThat(API.items("/audit?action=started&site=" + shop.site)).isEmpty();
    }

    @Test
    void noPasswordIsKept() {
        TestUser ana = TestUser.of(API, "viewer");
        String typed = "typed-as-a-password";
        Map<String, String> change = Map.of("present", typed, "wanted", typed, "again", typed);
        JdbcClient.MappedQuerySpec<String> sessions = TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql("SELECT encode(attribute_bytes, 'escape') FROM spring_session_attributes")
                .query(String.class);

        ana.session().post("/account/password", change);
        assertThat(sessions.list()).isNotEmpty().noneMatch(attribute -> attribute.contains(typed));
        expire(ana);
        for (HttpRequest.Builder form : new HttpRequest.Builder[] {
            stale(ana, "/account/password", change), stale(ana, "/login", Map.of("username", typed, "password", typed))
        }) {
            assertThat(Session.outcome(ana.session().send(form))).startsWith("/login?");
            assertThat(sessions.list()).isNotEmpty().noneMatch(attribute -> attribute.contains(typed));
        }
    }

    @Test
    void aHugeFormIsNotKeptForAStranger() {
        TestUser ana = TestUser.of(API, "technician");
        expire(ana);

        assertThat(ana.session()
                        .send(stale(ana, "/add-battery", Map.of("notes", "x".repeat(100_000))))
                        .statusCode())
                .isEqualTo(403);
    }
}
