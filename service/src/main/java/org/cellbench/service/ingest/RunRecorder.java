package org.cellbench.service.ingest;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.commands.Commands;
import org.cellbench.service.results.RunGrader;
import org.cellbench.service.runs.OpenRuns;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.samples.PackCodec;
import org.cellbench.service.samples.SampleStore;
import org.cellbench.service.testers.Boot;
import org.cellbench.service.testers.Tester;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Files a batch's new messages under their runs, and closes the runs that are now whole. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
public class RunRecorder {
    /** A usable message, seen for the first time. */
    public interface Arrival {
        UpMessage message();

        Instant receivedAt();
    }

    /** A run's seqs, both ends included. */
    public record Span(Boot boot, long firstSeq, long lastSeq) {}

    /** Knows which messages have come. */
    public interface Ledger {
        /** For each span of which no message is still to come, how many were dropped or unusable. */
        Map<Span, Long> holesOfSettled(Collection<Span> spans);
    }

    private final RunRepository runs;
    private final OpenRuns openRuns;
    private final SampleStore samples;
    private final RunGrader judge;
    private final Commands commands;
    private final EntityManager entities;
    private final Clock clock;

    RunRecorder(
            RunRepository runs,
            OpenRuns openRuns,
            SampleStore samples,
            RunGrader judge,
            Commands commands,
            EntityManager entities,
            Clock clock) {
        this.runs = runs;
        this.openRuns = openRuns;
        this.samples = samples;
        this.judge = judge;
        this.commands = commands;
        this.entities = entities;
        this.clock = clock;
    }

    /**
     * The caller holds each boot's lock, and names those too that brought only repeats or holes. A message that
     * contradicts its run goes to {@code refuse} with the reason.
     */
    public <A extends Arrival> void record(
            SortedMap<Boot, List<A>> byBoot, Ledger ledger, BiConsumer<A, String> refuse) {
        Instant now = clock.instant();
        Map<OpenRuns.Name, List<A>> byRun = new LinkedHashMap<>();
        byBoot.forEach((boot, arrivals) -> arrivals.forEach(each -> byRun.computeIfAbsent(
                        new OpenRuns.Name(boot, each.message().header().run()), run -> new ArrayList<>())
                .add(each)));
        byRun.keySet().removeAll(openRuns.extend(onlySamples(byRun), now));

        Map<OpenRuns.Name, Long> ids = openRuns.lock(List.copyOf(byRun.keySet()));
        byRun.forEach((name, arrivals) -> {
            Long id = ids.get(name);
            Run run = id != null
                    ? entities.find(Run.class, id)
                    : open(name, arrivals.get(0).receivedAt(), now);
            if (take(run, name.boot(), arrivals, refuse, now)) {
                settle(run, name.boot(), ledger);
            }
            putAway();
        });

        Map<Span, Long> withGaps = openRuns.withGaps(byBoot.keySet());
        ledger.holesOfSettled(withGaps.keySet()).forEach((span, holes) -> {
            judge.close(runs.lock(requireNonNull(withGaps.get(span))).orElseThrow(), RunState.COMPLETE, holes);
            putAway();
        });
    }

    private static <A extends Arrival> List<OpenRuns.More> onlySamples(Map<OpenRuns.Name, List<A>> byRun) {
        List<OpenRuns.More> offered = new ArrayList<>();
        byRun.forEach((run, arrivals) -> {
            List<PackCodec.Message> messages = new ArrayList<>();
            for (A each : arrivals) {
                if (each.message() instanceof UpMessage.Samples group) {
                    messages.add(PackCodec.Message.of(group));
                }
            }
            if (messages.size() == arrivals.size()) {
                offered.add(new OpenRuns.More(run, messages));
            }
        });
        return offered;
    }

    private Run open(OpenRuns.Name name, Instant receivedAt, Instant now) {
        Tester tester = entities.find(Tester.class, name.boot().testerId());
        return new Run(tester, name.boot().name(), name.runKey(), receivedAt, now);
    }

    /** Returns whether it took any. */
    private <A extends Arrival> boolean take(
            Run run, Boot boot, List<A> arrivals, BiConsumer<A, String> refuse, Instant now) {
        boolean changed = false;
        List<PackCodec.Message> added = new ArrayList<>();
        for (A arrival : arrivals) {
            UpMessage message = arrival.message();
            try {
                run.take(message, arrival.receivedAt(), now);
                changed = true;
                if (message instanceof UpMessage.Samples group) {
                    added.add(PackCodec.Message.of(group));
                } else if (message instanceof UpMessage.Start start) {
                    Optional.ofNullable(start.command())
                            .flatMap(id -> commands.find(boot.testerId(), id))
                            .ifPresent(run::orderedBy);
                }
            } catch (UnusableMessageException e) {
                refuse.accept(arrival, String.valueOf(e.getMessage()));
            }
        }
        // A new run is inserted only now, since changing it afterwards would leave a dead row and its index entries.
        judge.link(run);
        entities.persist(run);
        samples.add(List.of(new SampleStore.Addition(run.id(), added, run.sampleCount())));
        return changed;
    }

    private void settle(Run run, Boot boot, Ledger ledger) {
        Span span = new Span(boot, run.firstSeq(), run.lastSeq());
        Long holes = run.hasBothEnds() ? ledger.holesOfSettled(List.of(span)).get(span) : null;
        if (holes != null) {
            judge.close(run, RunState.COMPLETE, holes);
        } else {
            judge.keepOpen(run);
        }
    }

    /** Or each later query of the batch would first check all its entities for changes. */
    private void putAway() {
        entities.flush();
        entities.clear();
    }
}
