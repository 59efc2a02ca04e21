package org.cellbench.service.runs;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.testers.Commands;
import org.cellbench.service.testers.Tester;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Files one boot's new messages under their runs, and closes the runs that are now whole. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
public class RunRecorder {
    /** A usable message, seen for the first time. */
    public interface Arrival {
        UpMessage message();

        Instant receivedAt();
    }

    /** Knows which of the boot's messages have come. */
    public interface Ledger {
        /** How many of these seqs were dropped or unusable; empty while any is still to come. */
        OptionalLong holesIfAllAccountedFor(long firstSeq, long lastSeq);
    }

    private final RunRepository runs;
    private final SampleStore samples;
    private final Judge judge;
    private final Commands commands;
    private final Clock clock;

    RunRecorder(RunRepository runs, SampleStore samples, Judge judge, Commands commands, Clock clock) {
        this.commands = commands;
        this.runs = runs;
        this.samples = samples;
        this.judge = judge;
        this.clock = clock;
    }

    /** The caller holds the boot's lock. A message that contradicts its run goes to {@code refuse} with the reason. */
    public <A extends Arrival> void record(
            Tester tester, String boot, List<A> arrivals, Ledger ledger, BiConsumer<A, String> refuse) {
        Instant now = clock.instant();
        Set<String> keys =
                arrivals.stream().map(each -> each.message().header().run()).collect(Collectors.toSet());
        Map<String, Run> byKey = new LinkedHashMap<>();
        runs.lockForIngest(tester, boot, keys).forEach(run -> byKey.put(run.key(), run));

        Set<String> changed = new HashSet<>();
        List<SampleStore.Chunk> chunks = new ArrayList<>();
        for (A arrival : arrivals) {
            UpMessage message = arrival.message();
            Run run = byKey.computeIfAbsent(
                    message.header().run(), key -> runs.save(new Run(tester, boot, key, arrival.receivedAt(), now)));
            try {
                run.take(message, arrival.receivedAt(), now);
                changed.add(run.key());
                if (message instanceof UpMessage.Samples group) {
                    chunks.add(new SampleStore.Chunk(run.id(), group));
                } else if (message instanceof UpMessage.Start start) {
                    Optional.ofNullable(start.command())
                            .flatMap(id -> commands.find(tester.id(), id))
                            .ifPresent(run::orderedBy);
                }
            } catch (UnusableMessageException e) {
                refuse.accept(arrival, String.valueOf(e.getMessage()));
            }
        }
        samples.add(chunks);
        byKey.values().forEach(run -> settle(run, changed.contains(run.key()), ledger));
    }

    private void settle(Run run, boolean changed, Ledger ledger) {
        if (!changed && run.state() == RunState.COMPLETE) {
            return;
        }
        OptionalLong holes =
                run.hasBothEnds() ? ledger.holesIfAllAccountedFor(run.firstSeq(), run.lastSeq()) : OptionalLong.empty();
        if (holes.isPresent()) {
            judge.close(run, RunState.COMPLETE, holes.getAsLong());
        } else if (changed) {
            judge.keepOpen(run);
        }
    }
}
