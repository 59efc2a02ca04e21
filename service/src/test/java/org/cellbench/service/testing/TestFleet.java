package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.cellbench.service.testing.TestService.API;

import java.net.URLEncoder;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.messages.Formats;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.Recording;
import org.cellbench.simulator.Sketch;
import tools.jackson.databind.JsonNode;

/** A site whose batteries get a made-up history, as a fleet's would. They are 60 Ah and 500 A. Their runs are sent as measured. */
public final class TestFleet {
    public static final double NEW = 1;
    public static final double MARGINAL = 1.28;
    public static final double WORN = 1.9;

    public final Workshop shop = new Workshop();
    private final boolean simulated;
    private int boots;

    public TestFleet() {
        this(false);
    }

    private TestFleet(boolean simulated) {
        this.simulated = simulated;
    }

    /** Its batteries and their runs are labelled as simulated, like the demo's. */
    public static TestFleet simulated() {
        return new TestFleet(true);
    }

    public String add(String name) {
        return add(name, Map.of());
    }

    public String add(String name, Map<String, Object> more) {
        Map<String, Object> battery = new HashMap<>(Map.of(
                "tag",
                tag(name),
                "site",
                shop.site,
                "chemistry",
                "flooded",
                "cells",
                6,
                "ratedAh",
                60,
                "ratedCca",
                500));
        battery.putAll(more);
        String tag = API.post("/batteries", battery).json().path("tag").asString();
        if (simulated) {
            TestService.sql("UPDATE battery SET simulated = true WHERE tag = ?", tag);
        }
        return tag;
    }

    public String tag(String name) {
        return shop.site + "-" + name;
    }

    public static Instant daysAgo(double days) {
        return Instant.now().minusSeconds(Math.round(days * 86_400));
    }

    public static BatterySpec battery(double charge, double wear) {
        return Condition.HEALTHY.battery(Chemistry.FLOODED, 60, 500).withState(charge, 25, wear);
    }

    /** Returns the run's id. */
    public long test(String tag, double daysAgo, double wear) {
        return test(tag, daysAgo, battery(1, wear));
    }

    public long test(String tag, double daysAgo, BatterySpec battery) {
        return send(sketch -> sketch.loadTest(battery, tag, daysAgo(daysAgo)));
    }

    public long charge(String tag, double daysAgo) {
        String boot = "y" + ++boots;
        shop.send(Stream.of(
                        shop.message(
                                1,
                                "1",
                                "'type':'start','procedure':'charge','battery':'" + tag
                                        + "','params':{'simulated':" + simulated + "},'unix_ms':"
                                        + daysAgo(daysAgo).toEpochMilli()),
                        shop.message(2, "1", "'type':'samples','t_ms':[0,60000],'mv':[14200,14300],'ma':[6000,6000]"),
                        shop.message(3, "1", "'type':'end','outcome':'completed'"))
                .map(message -> message.replace("\"boot\":\"b\"", "\"boot\":\"" + boot + "\""))
                .toList());
        return lastRun(boot);
    }

    public long send(UnaryOperator<Sketch> runs) {
        return simulated ? simulate(runs) : send(runs, Workshop::asMeasured);
    }

    /** These keep their label. */
    public long simulate(UnaryOperator<Sketch> runs) {
        return send(runs, messages -> messages);
    }

    private long send(UnaryOperator<Sketch> runs, UnaryOperator<List<String>> label) {
        String boot = "y" + ++boots;
        shop.send(label.apply(Workshop.asText(
                new Recording(runs.apply(new Sketch(boot, boots)).messages()))));
        return lastRun(boot);
    }

    private long lastRun(String boot) {
        return API.items("/runs?tester=" + shop.tester).stream()
                .filter(run -> run.path("boot").asString().equals(boot))
                .findFirst()
                .orElseThrow()
                .path("id")
                .asLong();
    }

    /** Rows of a list, narrowed to this site. */
    public List<JsonNode> list(String route) {
        return API.items(route + (route.contains("?") ? "&" : "?") + "site=" + shop.site);
    }

    /** One field of each row, without the site's prefix. */
    public List<String> values(String route, String field) {
        return list(route).stream()
                .map(row -> row.path(field).asString().replace(shop.site + "-", ""))
                .toList();
    }

    public JsonNode standing(String tag) {
        return list("/fleet?tag=" + URLEncoder.encode(tag, UTF_8)).get(0);
    }

    public String task(String tag) {
        return standing(tag).path("task").asString();
    }

    /** Simulates a good test 90 days ago and a failed one yesterday, and returns the id of the second. */
    public long simulateWornTests(String tag) {
        simulate(sketch -> sketch.loadTest(battery(1, NEW), tag, daysAgo(90)));
        return simulate(sketch -> sketch.loadTest(battery(1, WORN), tag, daysAgo(1)));
    }

    /** Types a result, whose other fields are JSON with single quotes, and returns the run. */
    public JsonNode type(String tag, double daysAgo, String procedure, String fields) {
        return API.post(
                        Formats.batteryPath(tag) + "/runs",
                        "{'procedure':'%s','at':'%s'%s}"
                                .formatted(procedure, daysAgo(daysAgo), fields.isEmpty() ? "" : "," + fields))
                .json();
    }

    /** Types a conductance test of a charged battery, and returns the run's id. */
    public long typeCca(String tag, double daysAgo, int cca) {
        return type(tag, daysAgo, "conductance_test", "'restVolts':12.7,'cca':" + cca)
                .path("id")
                .asLong();
    }

    public void typeRest(String tag, double daysAgo, double volts) {
        type(tag, daysAgo, "rest_voltage", "'restVolts':" + volts);
    }
}
