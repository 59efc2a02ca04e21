package org.cellbench.simulator;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;

/** One load test, run faster than real time with no network: the messages that the core would have published. */
public record SimulatedLoadTest(List<UpMessage> messages) {
    private static final long COMMAND_LIFE_MS = 1_000;
    private static final long LONGEST_RUN_MS = 60_000;

    /**
     * The same arguments give the same messages.
     *
     * @throws IllegalArgumentException if the core will not test a battery of this size
     */
    public static SimulatedLoadTest run(
            BatterySpec battery, String tag, boolean chargedRecently, Instant at, long seed) {
        Bench bench = new Bench(battery, seed);
        FirmwareCore core = bench.core();
        try {
            bench.step();
            core.setClock(at);
            String boot = requireNonNull(status(core).boot());
            Params params = Params.forLoadTest(battery.ratedAh(), chargedRecently);
            core.receiveCommand(Wire.write(
                    TesterCommand.start("simulated", 0, boot, COMMAND_LIFE_MS, Procedure.LOAD_TEST, tag, params)));
            String reply = requireNonNull(status(core).reply()).result();
            if (!reply.equals(TesterStatus.Reply.ACCEPTED)) {
                throw new IllegalArgumentException("the tester refused the test: " + reply);
            }
            return new SimulatedLoadTest(runToEnd(bench));
        } catch (UnusableMessageException e) {
            throw new IllegalStateException("The firmware core broke the protocol", e);
        }
    }

    public Curve curve() {
        List<Sample> samples = new ArrayList<>();
        for (UpMessage message : messages) {
            if (message instanceof UpMessage.Samples group) {
                group.readings()
                        .forEach(each -> samples.add(Sample.fromWireUnits(
                                each.timeMs(), each.millivolts(), each.milliamps(), each.tempDc())));
            }
        }
        return new Curve(samples);
    }

    public UpMessage.End end() {
        return (UpMessage.End) messages.get(messages.size() - 1);
    }

    private static TesterStatus status(FirmwareCore core) throws UnusableMessageException {
        return Wire.readStatus(core.nextStatus().orElseThrow());
    }

    private static List<UpMessage> runToEnd(Bench bench) throws UnusableMessageException {
        List<UpMessage> messages = new ArrayList<>();
        while (bench.uptimeMs() < LONGEST_RUN_MS) {
            bench.step();
            Optional<byte[]> payload = bench.core().nextMessage();
            if (payload.isPresent()) {
                UpMessage message = Wire.readUp(payload.get());
                messages.add(message);
                bench.core().receiveAck(Wire.writeAck(message.header().key()));
                if (message instanceof UpMessage.End) {
                    return messages;
                }
            }
        }
        throw new IllegalStateException("The firmware core never ended its run");
    }
}
