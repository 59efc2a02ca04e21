package org.cellbench.service.testing;

import static org.cellbench.service.testing.TestService.API;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Sends the shortest runs that a verdict can rest on, from a workshop's tester. Each has a boot of its own. */
public final class Sender {
    public final Workshop shop = new Workshop();
    private final boolean simulated;
    private int boots;

    private Sender(boolean simulated) {
        this.simulated = simulated;
    }

    public static Sender measuring() {
        return new Sender(false);
    }

    public static Sender simulating() {
        return new Sender(true);
    }

    /** The fields that date a run by its tester's clock. */
    public static String daysAgo(double days) {
        return at(TestFleet.daysAgo(days));
    }

    public static String at(Instant time) {
        return "'unix_ms':" + time.toEpochMilli();
    }

    /** It rests at 10.5 V, which is a bad cell after a charge and else a flat battery. Returns the run's id. */
    public long lowTest(String tag, String dated) {
        return send(
                "'procedure':'load_test','battery':'" + tag + "'," + dated,
                "",
                "'t_ms':[0,500],'mv':[10500,10500],'ma':[0,0]",
                "'outcome':'refused','reason':'voltage_low'");
    }

    public long charge(String tag, String dated) {
        return send(
                "'procedure':'charge','battery':'" + tag + "'," + dated,
                "",
                "'t_ms':[0,60000],'mv':[14200,14300],'ma':[6000,6000]",
                "'outcome':'completed'");
    }

    /** It takes 63 Ah at 3 A from a full battery. */
    public long capacityTest(String tag, String dated) {
        List<Integer> hours = IntStream.rangeClosed(0, 21).boxed().toList();
        return send(
                "'procedure':'capacity_test','battery':'" + tag + "'," + dated,
                "",
                "'t_ms':%s,'mv':%s,'ma':%s"
                        .formatted(
                                hours.stream().map(hour -> hour * 3_600_000).toList(),
                                hours.stream()
                                        .map(hour -> 12_705 - 5 * hour * hour)
                                        .toList(),
                                Collections.nCopies(hours.size(), -3_000)),
                "'outcome':'completed'");
    }

    public long calibration(String dated) {
        return send(
                "'procedure':'calibration'," + dated,
                ",'quantity':'voltage'",
                "'t_ms':[0],'mv':[12000],'ma':[0]",
                "'outcome':'completed'");
    }

    /** The tester says how long its latest boot has been up, which dates that boot's run if it had no clock. */
    public void reportUptime(double days) {
        shop.status(0, "{'boot':'s" + boots + "','uptime_ms':" + Math.round(days * 86_400_000) + "}");
    }

    private long send(String start, String moreParams, String samples, String end) {
        String boot = "s" + ++boots;
        List<String> messages = new ArrayList<>();
        for (String fields : List.of(
                "'type':'start','params':{'simulated':" + simulated + moreParams + "}," + start,
                "'type':'samples'," + samples,
                "'type':'end'," + end)) {
            messages.add(("{'boot':'" + boot + "','seq':" + (messages.size() + 1) + ",'run':'1'," + fields + "}")
                    .replace('\'', '"'));
        }
        shop.send(messages);
        return API.items("/runs?tester=" + shop.tester).stream()
                .filter(run -> run.path("boot").asString().equals(boot))
                .findFirst()
                .orElseThrow()
                .path("id")
                .asLong();
    }
}
