package org.cellbench.simulator;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.UpMessage;

/** The messages that a simulated tester published: one run, or the several of a service. */
public record Recording(List<UpMessage> messages) {

    /** Times count from the first run's start. */
    public Curve curve() {
        return curve(phase -> true);
    }

    public Curve curve(String phase) {
        return curve(phase::equals);
    }

    /** In the order in which they first came. */
    public List<String> phases() {
        return ofType(UpMessage.Samples.class).stream()
                .map(group -> requireNonNullElse(group.phase(), ""))
                .distinct()
                .toList();
    }

    public UpMessage.Start start() {
        return ofType(UpMessage.Start.class).get(0);
    }

    public UpMessage.End end() {
        return (UpMessage.End) messages.get(messages.size() - 1);
    }

    /** Each run by itself. */
    public List<Recording> runs() {
        return ofType(UpMessage.Start.class).stream()
                .map(start -> new Recording(messages.stream()
                        .filter(each ->
                                each.header().run().equals(start.header().run()))
                        .toList()))
                .toList();
    }

    private Curve curve(Predicate<String> inPhase) {
        List<Sample> samples = new ArrayList<>();
        long firstMs = requireNonNullElse(start().uptimeMs(), 0L);
        long offsetMs = 0;
        for (UpMessage message : messages) {
            if (message instanceof UpMessage.Start start) {
                offsetMs = requireNonNullElse(start.uptimeMs(), 0L) - firstMs;
            } else if (message instanceof UpMessage.Samples group
                    && inPhase.test(requireNonNullElse(group.phase(), ""))) {
                for (Reading each : group.readings()) {
                    samples.add(Sample.fromWireUnits(
                            offsetMs + each.timeMs(), each.millivolts(), each.milliamps(), each.tempDc()));
                }
            }
        }
        return new Curve(samples);
    }

    private <T> List<T> ofType(Class<T> type) {
        return messages.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
