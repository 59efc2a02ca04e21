package org.cellbench.system;

import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.testing.Api;
import org.cellbench.simulator.Recording;
import tools.jackson.databind.JsonNode;

/** Compares what the service holds with the testers' own records. */
record DeliveryCheck(
        int runs, int loadTests, int endedByReboot, long messages, long samples, List<String> discrepancies) {
    /** Of the runs that are not in {@code checked} yet, to which it adds them. */
    static DeliveryCheck of(TestCluster cluster, Set<String> checked) {
        await().atMost(Api.TIMEOUT)
                .until(() -> cluster.count("run WHERE pending_state IS NOT NULL AND failed_at IS NULL") == 0);
        Map<Long, JsonNode> stored = cluster.api.allItems("/runs").stream()
                .collect(Collectors.toMap(run -> run.path("id").asLong(), run -> run));
        List<String> discrepancies = new ArrayList<>();
        List<Recording> all = new ArrayList<>();
        Map<String, Long> ids = cluster.runIds();
        for (RecordingTester tester : cluster.testers) {
            for (Recording run : tester.runs()) {
                String name = tester.id + "/" + run.start().header().key().boot() + "/"
                        + run.start().header().run();
                if (!checked.add(name)) {
                    ids.remove(name);
                    continue;
                }
                all.add(run);
                Optional.ofNullable(ids.remove(name))
                        .map(id -> flawIn(cluster.api, stored.get(id), run))
                        .orElse(Optional.of("is missing"))
                        .ifPresent(flaw -> discrepancies.add(name + " " + flaw));
            }
        }
        ids.keySet().forEach(name -> discrepancies.add(name + " was never made"));
        cluster.api
                .items("/set-aside")
                .forEach(entry ->
                        discrepancies.add("set aside: " + entry.path("reason").asString()));
        return new DeliveryCheck(
                all.size(),
                (int) all.stream()
                        .filter(run -> run.start().procedure() == Procedure.LOAD_TEST)
                        .count(),
                (int) all.stream()
                        .filter(run -> run.end().outcome() == Outcome.FAULT)
                        .count(),
                all.stream().mapToLong(run -> run.messages().size()).sum(),
                all.stream().mapToLong(run -> run.curve().size()).sum(),
                discrepancies);
    }

    private static Optional<String> flawIn(Api api, JsonNode stored, Recording recorded) {
        List<List<Double>> samples = api.get("/runs/" + stored.path("id") + "/samples.csv")
                .text()
                .lines()
                .skip(1)
                .map(line -> Stream.of(line.split(",", -1))
                        .limit(4)
                        .map(Double::valueOf)
                        .toList())
                .toList();
        List<List<Double>> truth = recorded.curve().samples().stream()
                .map(each -> List.of(each.timeS(), each.volts(), each.amps(), each.tempC()))
                .toList();
        boolean loadTest = recorded.start().procedure() == Procedure.LOAD_TEST;
        if (!samples.equals(truth) || stored.path("sampleCount").asInt() != truth.size()) {
            return Optional.of("has " + samples.size() + " samples that are not the " + truth.size() + " recorded");
        } else if (!stored.path("state").asString().equals("complete")
                || stored.path("missingMessages").asInt() != 0) {
            return Optional.of("is not whole");
        } else if (!stored.path("outcome")
                .asString()
                .equals(recorded.end().outcome().wireName())) {
            return Optional.of("ended otherwise");
        } else if (!stored.path(loadTest ? "result" : "totals").isObject()) {
            return Optional.of("has no result");
        } else if (!loadTest) {
            return Optional.empty();
        }
        String verdict = stored.at("/result/verdict").asString();
        boolean whole = recorded.end().outcome() == Outcome.COMPLETED;
        boolean refusedAsFlat = "voltage_low".equals(recorded.end().reason());
        boolean fits = refusedAsFlat ? verdict.equals("CHARGE_AND_RETEST") : whole != verdict.equals("INVALID");
        return fits ? Optional.empty() : Optional.of("is " + verdict);
    }
}
