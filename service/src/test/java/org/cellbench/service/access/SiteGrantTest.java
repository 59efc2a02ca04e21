package org.cellbench.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import java.util.Map;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** All sites are granted only by asking for them, and never by leaving none. */
class SiteGrantTest {
    private static List<String> sitesOf(TestUser user) {
        return user.api().items("/sites").stream()
                .map(site -> site.path("code").asString())
                .toList();
    }

    @Test
    void theApiKeepsSitesThatAreLeftOutAndRefusesAnEmptyList() {
        Workshop shop = new Workshop();
        TestUser ana = TestUser.of(API, "viewer", shop.site);
        String route = "/users/" + ana.name();

        API.put(route, "{'role':'manager'}").json();
        assertThat(sitesOf(ana)).containsExactly(shop.site);
        for (String sites : List.of("'sites':[]", "'sites':[],'allSites':false", "'allSites':true,'sites':['main']")) {
            assertThat(API.put(route, "{'role':'manager'," + sites + "}").problem(400))
                    .containsIgnoringCase("all sites");
        }
        API.put(route, "{'role':'manager','sites':['']}").problem(400);
        API.put(route, "{'role':'manager','sites':[null]}").problem(400);
        assertThat(sitesOf(ana)).containsExactly(shop.site);

        JsonNode widened = API.put(route, "{'role':'manager','allSites':true}").json();
        assertThat(sitesOf(ana)).contains(shop.site, "main");
        assertThat(API.put(route, widened.toString()).json()).isEqualTo(widened);
        assertThat(API.put(route, "{'role':'manager','sites':[]}").json()).isEqualTo(widened);
        assertThat(API.items("/audit?action=changed&q=" + ana.name())
                        .get(0)
                        .path("detail")
                        .asString())
                .contains("allSites: false → true");
    }

    @Test
    void theFormRefusesToLeaveNoSite() {
        Workshop shop = new Workshop();
        TestUser ana = TestUser.of(API, "viewer", shop.site);
        Session admin = TestUser.of(API, "administrator").session();
        String page = "/setup/users/" + ana.name();

        admin.post(page, Map.of("role", "manager", "allSites", "false"));
        assertThat(admin.get(page).body()).contains("Choose at least one site");
        admin.post(page, Map.of("role", "manager"));
        assertThat(sitesOf(ana)).containsExactly(shop.site);

        assertThat(admin.post("/setup/users", Map.of("name", "nowhere", "role", "viewer", "allSites", "false"))
                        .body())
                .contains("Choose at least one site");
        API.get("/users/nowhere/tokens").problem(404);
    }

    @Test
    void aUserWhoseLastSiteHasGoneFromTheDatabaseSeesNone() {
        Workshop shop = new Workshop();
        TestUser ana = TestUser.of(API, "manager", shop.site);
        TestUser local = TestUser.of(API, "administrator", shop.site);

        for (String left : List.of("{-1}", "{}")) {
            TestService.sql("UPDATE app_user SET site_ids = ?::bigint[] WHERE name = ?", left, ana.name());

            assertThat(sitesOf(ana)).isEmpty();
            assertThat(ana.api().items("/batteries")).isEmpty();
            assertThat(ana.session().get("/").statusCode()).isEqualTo(200);
            assertThat(API.get("/exports/users.csv?q=" + ana.name()).ok())
                    .contains(ana.name())
                    .doesNotContain("All sites");
            assertThat(local.api().get("/users").ok()).doesNotContain('"' + ana.name() + '"');
            API.put("/users/" + ana.name(), "{'role':'manager','sites':[]}").problem(400);
        }
    }

    @Test
    void aLimitedAdministratorCannotGrantAllSites() {
        Workshop shop = new Workshop();
        TestUser ana = TestUser.of(API, "viewer", shop.site);

        assertThat(TestUser.of(API, "administrator", shop.site)
                        .api()
                        .put("/users/" + ana.name(), "{'role':'viewer','allSites':true}")
                        .problem(400))
                .contains("your own sites");
    }
}
