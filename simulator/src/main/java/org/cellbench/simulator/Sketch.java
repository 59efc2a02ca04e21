package org.cellbench.simulator;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Quantity;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;

/**
 * Runs as another make of tester would send them: from the battery and circuit models alone, with few samples and no
 * firmware. They are far cheaper than a {@link Simulation}, for a history of thousands.
 */
public final class Sketch {
    private static final int STEP_MS = 100;
    private static final int SAMPLE_EVERY_MS = 500;
    private static final int REST_MS = 1_000;
    private static final int LOAD_MS = 15_000;
    private static final int SECOND_LEVEL_MS = 2_000;
    private static final double RESISTOR_AMPS = 70;
    private static final int RECOVERY_MS = 3_000;
    private static final double LEAST_REST_VOLTS = 12.2;
    private static final double VOLTS_NOISE = 0.002;

    private final String boot;
    private final Random random;
    private final List<UpMessage> messages = new ArrayList<>();
    private int runs;

    public Sketch(String boot, long seed) {
        this.boot = boot;
        this.random = new Random(seed);
    }

    /** A flat battery is refused after its rest, as a tester would. */
    public Sketch loadTest(BatterySpec battery, String tag, Instant at) {
        return loadTest(battery, tag, at, LOAD_MS, Outcome.COMPLETED, null);
    }

    /** One that ends a third of the way through. */
    public Sketch brokenOff(BatterySpec battery, String tag, Instant at, Outcome outcome, String reason) {
        return loadTest(battery, tag, at, LOAD_MS / 3, outcome, reason);
    }

    public Sketch calibration(Quantity quantity, Instant at) {
        start(Procedure.CALIBRATION, null, at, Params.NONE.with(Params.QUANTITY, quantity.wireName()));
        messages.add(new UpMessage.End(header(), Outcome.COMPLETED, null));
        return this;
    }

    public List<UpMessage> messages() {
        return List.copyOf(messages);
    }

    private Sketch loadTest(
            BatterySpec battery, String tag, Instant at, int loadMs, Outcome outcome, @Nullable String reason) {
        int resistors = (int) Math.max(1, Math.min(4, Math.round(battery.ratedCca() / 2 / RESISTOR_AMPS)));
        Circuit circuit = new Circuit(Board.REFERENCE, battery, random);
        boolean flat = circuit.advance(Circuit.Drive.OFF, 0).volts() < LEAST_REST_VOLTS;
        int stepDownMs = REST_MS + loadMs;
        int openMs = stepDownMs + (loadMs == LOAD_MS && resistors > 1 ? SECOND_LEVEL_MS : 0);
        List<Reading> readings = new ArrayList<>();
        for (int ms = 0; ms <= (flat ? REST_MS : openMs + RECOVERY_MS); ms += STEP_MS) {
            boolean loaded = ms > REST_MS && ms <= openMs;
            int closed = ms > stepDownMs ? (resistors + 1) / 2 : resistors;
            Circuit.Drive drive = loaded ? new Circuit.Drive(Circuit.Power.LOAD, closed, 0) : Circuit.Drive.OFF;
            // The electrodes settle within the load's first step, which would overshoot if it were taken whole.
            int parts = ms == REST_MS + STEP_MS ? 10 : 1;
            for (int part = 1; part < parts; part++) {
                circuit.advance(drive, STEP_MS / 1000.0 / parts);
            }
            Circuit.Terminals now = circuit.advance(drive, STEP_MS / 1000.0 / parts);
            if (ms % SAMPLE_EVERY_MS == 0 || ms == REST_MS + STEP_MS || ms == openMs + STEP_MS) {
                readings.add(new Reading(
                        ms,
                        (int) Math.rint(random.nextGaussian(now.volts(), VOLTS_NOISE) * 1000),
                        (int) Math.rint(now.loadAmps() * 1000),
                        (int) Math.rint(now.tempC() * 10)));
            }
        }
        start(
                Procedure.LOAD_TEST,
                tag,
                at,
                Params.NONE.with(Params.RESISTORS, resistors).with(Params.CHARGED_RECENTLY, battery.shortedCell()));
        messages.add(new UpMessage.Samples(header(), null, readings));
        messages.add(
                flat
                        ? new UpMessage.End(header(), Outcome.REFUSED, "voltage_low")
                        : new UpMessage.End(header(), outcome, reason));
        return this;
    }

    private void start(Procedure procedure, @Nullable String tag, Instant at, Params params) {
        runs++;
        messages.add(new UpMessage.Start(
                header(), 0, procedure, tag, null, at.toEpochMilli(), null, params.with(Params.SIMULATED, true)));
    }

    private UpMessage.Header header() {
        return new UpMessage.Header(boot, messages.size() + 1L, String.valueOf(runs));
    }
}
