package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Route;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;

/** Walks every mapped route. A new one fails here until routes.txt says who may use it. */
class RolesTest {
    private static final List<String> ROLES = List.of("viewer", "technician", "manager", "administrator");

    /** By route: anyone, edge, or a role, with * if that must be of all sites. */
    private static Map<String, String> expected() throws IOException {
        Map<String, String> byRoute = new TreeMap<>();
        try (InputStream in = RolesTest.class.getResourceAsStream("/routes.txt")) {
            String who = "";
            for (String line : new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(each -> !each.isBlank() && !each.startsWith("#"))
                    .toList()) {
                if (line.endsWith(":")) {
                    who = line.replace(":", "");
                } else {
                    byRoute.put(line.strip(), who);
                }
            }
        }
        return byRoute;
    }

    /** Nothing has this id and no file this format, so a caller who is let through costs little and changes nothing. */
    private static String path(Route route) {
        return route.pattern().replaceAll("\\{\\w+}", "0");
    }

    @Test
    void eachRouteOpensToExactlyThoseWhoAreMeant() throws IOException {
        Workshop shop = new Workshop();
        Map<String, TestUser> ofAllSites = new LinkedHashMap<>();
        ROLES.forEach(role -> ofAllSites.put(role, TestUser.of(API, role)));
        Map<String, TestUser> ofOneSite = Map.of("administrator", TestUser.of(API, "administrator", shop.site));
        Session stranger = new Session(API.url());
        stranger.readCsrf("/login");

        Map<String, String> found = new TreeMap<>();
        for (Route route : Route.allWithEachList()) {
            List<String> roles = admitted(route, ofAllSites);
            assertThat(roles).as("%s", route).isEqualTo(ROLES.subList(ROLES.size() - roles.size(), ROLES.size()));
            List<String> who = new ArrayList<>();
            if (!roles.isEmpty()) {
                who.add(roles.get(0) + (admitted(route, ofOneSite).isEmpty() ? "*" : ""));
            }
            if (admitsEdge(route, shop)) {
                who.add("edge");
            }
            found.put(route.toString(), admitsStranger(route, stranger) ? "anyone" : String.join(" and ", who));
        }

        assertThat(found).containsExactlyInAnyOrderEntriesOf(expected());
        assertThat(Metrics.at(API.url() + "/actuator/prometheus", API.token()).text())
                .as("none of the routes just walked is left out of the metrics")
                .contains(Route.all().stream()
                        .map(route -> "uri=\"" + route.pattern() + "\"")
                        .toArray(String[]::new));
    }

    private static List<String> admitted(Route route, Map<String, TestUser> people) throws IOException {
        List<String> roles = new ArrayList<>();
        for (Map.Entry<String, TestUser> each : people.entrySet()) {
            Api.Reply reply = each.getValue().call(route.method(), path(route), Map.of());
            assertThat(reply.status())
                    .as("%s as %s", route, each.getKey())
                    .isLessThan(500)
                    .isNotEqualTo(401);
            if (reply.status() != 403) {
                roles.add(each.getKey());
            }
        }
        return roles;
    }

    private static boolean admitsEdge(Route route, Workshop shop) {
        return route.pattern().startsWith("/api/v1/")
                && shop.edge
                                .send(route.method(), path(route).substring("/api/v1".length()), "")
                                .status()
                        != 403;
    }

    private static boolean admitsStranger(Route route, Session stranger) {
        String path = path(route);
        HttpResponse<String> reply = path.startsWith("/api/")
                ? stranger.send(stranger.request(path).method(route.method(), HttpRequest.BodyPublishers.noBody()))
                : route.method().equals("GET") ? stranger.get(path) : stranger.post(path, Map.of());
        return !Set.of("401", "/login").contains(Session.outcome(reply));
    }

    @Test
    void noFormIsTakenWithoutItsCsrfTokenAndNoCookieOpensTheApi() {
        Session session = TestUser.of(API, "administrator").session();
        for (Route route : Route.all()) {
            if (route.pattern().startsWith("/api/")) {
                assertThat(session.send(session.request(path(route))
                                        .method(route.method(), HttpRequest.BodyPublishers.noBody()))
                                .statusCode())
                        .as("%s", route)
                        .isEqualTo(401);
            } else if (!route.method().equals("GET")) {
                assertThat(session.send(session.form(path(route), Map.of())).statusCode())
                        .as("%s", route)
                        .isEqualTo(403);
            }
        }
    }

    @Test
    void aTokenLeavesTheSessionOfACookieBesideItAlone() {
        TestUser ana = TestUser.of(API, "viewer");

        HttpResponse<String> reply = ana.session()
                .send(ana.session()
                        .request("/api/v1/sites")
                        .header("Authorization", "Bearer " + ana.api().token()));

        assertThat(reply.statusCode()).isEqualTo(200);
        assertThat(reply.headers().allValues("Set-Cookie")).isEmpty();
    }

    @Test
    void aChangeOfRoleOrARemovalHoldsAtOnceForSessionsAndTokens() {
        TestUser ana = TestUser.of(API, "manager");
        assertThat(ana.session().get("/inventory").statusCode()).isEqualTo(200);

        API.put("/users/" + ana.name(), "{'role':'viewer'}").json();
        assertThat(ana.session().get("/inventory").body()).contains("It takes the role Manager");
        assertThat(ana.api().get("/recipients").problem(403)).contains("Manager");

        API.send("DELETE", "/users/" + ana.name(), "").ok();
        assertThat(Session.outcome(ana.session().get("/"))).isEqualTo("/login");
        assertThat(ana.api().get("/sites").status()).isEqualTo(401);
    }

    @Test
    void anAdministratorGrantsNoMoreThanTheyHaveAndCannotDemoteThemselves() {
        Workshop own = new Workshop();
        TestUser local = TestUser.of(API, "administrator", own.site);

        assertThat(local.api()
                        .post("/users", "{'name':'everywhere','role':'viewer'}")
                        .problem(400))
                .contains("your own sites");
        assertThat(local.api()
                        .post("/users", "{'name':'elsewhere','sites':['main']}")
                        .problem(400))
                .contains("no site");
        assertThat(local.api().post("/users/admin/password", "").problem(404)).contains("no user");
        assertThat(local.api()
                        .post("/recipients", "{'address':'all@example.org'}")
                        .problem(400))
                .contains("your own sites");
        assertThat(local.api()
                        .put("/users/" + local.name(), "{'role':'administrator'}")
                        .problem(409))
                .contains("That is you");
        assertThat(TestUser.of(local.api(), "technician", own.site).api().items("/sites"))
                .hasSize(1);
    }

    @Test
    void actuatorShowsAStrangerOnlyHealthAndMetricsOnlyToAUserOfAllSites() throws IOException {
        Session stranger = new Session(API.url());
        for (String probe : List.of("", "/liveness", "/readiness")) {
            assertThat(stranger.get("/actuator/health" + probe).body())
                    .contains("\"status\":\"UP\"")
                    .doesNotContain("db", "PostgreSQL");
        }
        assertThat(Stream.of("", "/prometheus", "/env", "/heapdump")
                        .map(path -> stranger.get("/actuator" + path).statusCode()))
                .containsOnly(401);
        Function<String, List<Integer>> statuses = token -> Stream.of("prometheus", "env", "heapdump")
                .map(path -> stranger.send(
                                stranger.request("/actuator/" + path).header("Authorization", "Bearer " + token))
                        .statusCode())
                .toList();
        Workshop shop = new Workshop();

        assertThat(statuses.apply(TestUser.of(API, "viewer").api().token())).containsExactly(200, 404, 404);
        assertThat(statuses.apply(
                        TestUser.of(API, "administrator", shop.site).api().token()))
                .containsOnly(403);
        assertThat(statuses.apply(shop.edge.token())).containsOnly(403);
    }
}
