package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.Simulation;
import tools.jackson.databind.json.JsonMapper;

/**
 * A made-up run that every tester sends. It is written as JSON once, so that sending it costs little.
 *
 * @param params the parameters of the start message, as JSON
 * @param bodies the text of each message of samples, from its type to its closing brace
 */
record RunTemplate(Procedure procedure, String params, List<Reading> readings, List<String> bodies) {
    static final int SAMPLES_PER_MESSAGE = 10;
    static final int LONG_RUN_MESSAGES = 1_000;

    /** Noise decides how well samples compress, so each column has some: 5 mV, 50 mA and 0.1 °C. */
    static RunTemplate discharge() {
        Random noise = new Random(1);
        return of(
                Procedure.CAPACITY_TEST,
                "{\"simulated\":true}",
                IntStream.range(0, LONG_RUN_MESSAGES * SAMPLES_PER_MESSAGE)
                        .mapToObj(i -> new Reading(
                                i * 100L,
                                (int) Math.round(12_400 - i * 0.1 + 5 * noise.nextGaussian()),
                                (int) Math.round(-20_000 + 50 * noise.nextGaussian()),
                                (int) Math.round(250 + i * 0.005 + noise.nextGaussian())))
                        .toList());
    }

    /** Simulates a load test with the firmware core and the model of a healthy battery. */
    static RunTemplate loadTest() {
        BatterySpec battery = Condition.HEALTHY.battery(Chemistry.FLOODED, 60, 500);
        List<UpMessage> messages = Simulation.of(Procedure.LOAD_TEST, battery, "-", battery.params(), Instant.now(), 1)
                .messages();
        return of(
                Procedure.LOAD_TEST,
                JsonMapper.shared().writeValueAsString(((UpMessage.Start) messages.get(0)).params()),
                messages.stream()
                        .filter(UpMessage.Samples.class::isInstance)
                        .flatMap(each -> ((UpMessage.Samples) each).readings().stream())
                        .toList());
    }

    private static RunTemplate of(Procedure procedure, String params, List<Reading> readings) {
        return new RunTemplate(
                procedure,
                params,
                readings,
                IntStream.range(0, readings.size() / SAMPLES_PER_MESSAGE)
                        .mapToObj(i -> new UpMessage.Samples(
                                new UpMessage.Header("-", 1, "-"),
                                null,
                                readings.subList(i * SAMPLES_PER_MESSAGE, (i + 1) * SAMPLES_PER_MESSAGE)))
                        .map(message -> new String(Wire.write(message), UTF_8))
                        .map(json -> json.substring(json.indexOf("\"t_ms\"")))
                        .toList());
    }
}
