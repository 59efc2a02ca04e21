package org.cellbench.benchmark.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.cellbench.benchmark.ServiceClient;
import org.cellbench.benchmark.Timings;
import org.springframework.core.io.ClassPathResource;

/** Requests each route in turn, for several rounds. A battery is tested before each round, so the data keeps changing. */
final class RouteTimer {
    private static final String BATTERY_WITH_CURVES = SimulatedFleet.tag(1);
    private static final int LOAD_TEST_CURVES = 4;
    private static final String SITE_USER = "one-site";

    /** A route that takes longer than this has already missed its target, so it is requested only a few times. */
    private static final double VERY_SLOW_MS = 1_000;

    private static final int VERY_SLOW_REQUESTS = 3;

    record Route(String path, boolean asUserOfOneSite) {}

    private final List<Route> routes;
    private final ServiceClient administrator;
    private final ServiceClient ofOneSite;
    private final RunUploader tester;
    private final long longRun;
    private final Random random = new Random(1);

    RouteTimer(ServiceClient administrator) throws IOException, InterruptedException {
        this.administrator = administrator;
        routes = new ClassPathResource("routes.txt", RouteTimer.class)
                .getContentAsString(UTF_8)
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> new Route(line.substring(line.indexOf('/')), line.startsWith("site")))
                .toList();
        String password = administrator
                .post(
                        "/api/v1/users",
                        Map.of("name", SITE_USER, "role", "technician", "sites", List.of(SimulatedFleet.SITE)))
                .path("password")
                .asString();
        String token = administrator
                .post("/api/v1/users/" + SITE_USER + "/tokens", Map.of("label", "Benchmark"))
                .path("token")
                .asString();
        ofOneSite = new ServiceClient(administrator.url(), SITE_USER, password, token);
        tester = new RunUploader(administrator);
        longRun = tester.capacityTest(BATTERY_WITH_CURVES);
        for (int i = 0; i < LOAD_TEST_CURVES; i++) {
            tester.loadTest(BATTERY_WITH_CURVES);
        }
    }

    /** Each time runs from the request to the last byte of its answer. */
    Map<Route, Timings> timeRoutes(int rounds, int batteries) throws IOException, InterruptedException {
        Map<Route, Timings> all = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
            long run = tester.loadTest(SimulatedFleet.tag(1 + random.nextInt(batteries)));
            String tag = SimulatedFleet.tag(1 + random.nextInt(batteries));
            for (Route route : routes) {
                Timings timings = all.computeIfAbsent(route, unused -> new Timings());
                if (timings.count() < VERY_SLOW_REQUESTS || timings.percentileMs(50) < VERY_SLOW_MS) {
                    ServiceClient client = route.asUserOfOneSite() ? ofOneSite : administrator;
                    var request = client.request(filledIn(route.path(), tag, run));
                    long start = System.nanoTime();
                    client.send(request, HttpResponse.BodyHandlers.discarding());
                    timings.addNanos(System.nanoTime() - start);
                }
            }
        }
        return all;
    }

    private String filledIn(String path, String tag, long run) {
        return path.replace("{tag}", tag)
                .replace("{specimen}", BATTERY_WITH_CURVES)
                .replace("{run}", String.valueOf(run))
                .replace("{long}", String.valueOf(longRun))
                .replace("{site}", SimulatedFleet.SITE)
                .replace("{tester}", SimulatedFleet.TESTER)
                .replace(
                        "{yearAgo}", LocalDate.now(ZoneOffset.UTC).minusYears(1).toString());
    }
}
