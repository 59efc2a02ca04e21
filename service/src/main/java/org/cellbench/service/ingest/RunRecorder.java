package org.cellbench.service.ingest;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.commands.Commands;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.runs.OpenRuns;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunBounds;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.runs.RunsReceived;
import org.cellbench.service.runs.SeqSpan;
import org.cellbench.service.samples.SampleStore;
import org.cellbench.service.testers.Boot;
import org.cellbench.service.testers.Tester;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Stores a batch's new messages under their runs, and announces the runs that now wait to be graded. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
class RunRecorder {
    private final RunRepository runs;
    private final OpenRuns openRuns;
    private final SampleStore samples;
    private final DroppedSeqs dropped;
    private final Batteries batteries;
    private final Commands commands;
    private final ReplicaSignals signals;
    private final ApplicationEventPublisher events;
    private final EntityManager entities;
    private final Clock clock;

    RunRecorder(
            RunRepository runs,
            OpenRuns openRuns,
            SampleStore samples,
            DroppedSeqs dropped,
            Batteries batteries,
            Commands commands,
            ReplicaSignals signals,
            ApplicationEventPublisher events,
            EntityManager entities,
            Clock clock) {
        this.runs = runs;
        this.openRuns = openRuns;
        this.samples = samples;
        this.dropped = dropped;
        this.batteries = batteries;
        this.commands = commands;
        this.signals = signals;
        this.events = events;
        this.entities = entities;
        this.clock = clock;
    }

    /**
     * The caller holds the lock of each boot in {@code bootIds}, including those that brought only repeats. A message
     * that contradicts its run is passed to {@code refuse} with the reason.
     */
    void record(List<Arrival> arrivals, Map<Boot, Long> bootIds, BiConsumer<Arrival, String> refuse) {
        Map<OpenRuns.Name, List<Arrival>> byRun =
                arrivals.stream().collect(Collectors.groupingBy(Arrival::run, LinkedHashMap::new, Collectors.toList()));
        byRun.keySet().forEach(name -> signals.send(Tester.signalOf(name.boot().testerId())));
        Map<OpenRuns.Name, OpenRuns.Locked> locked = openRuns.lock(List.copyOf(byRun.keySet()));
        addSamplesOnly(byRun, locked);

        List<Long> pending = new ArrayList<>();
        byRun.forEach((name, own) -> {
            OpenRuns.Locked known = locked.get(name);
            Run run = known != null ? entities.find(Run.class, known.id()) : open(name, own.get(0));
            take(run, name.boot(), own, bootIds, refuse);
            if (run.pendingState() != null) {
                pending.add(run.id());
            }
            // Without this, each later query of the batch would first check all its entities for changes.
            entities.flush();
            entities.clear();
        });
        Map<SeqSpan, Long> withGaps = openRuns.withGaps(bootIds.keySet());
        dropped.lostInSettled(withGaps.keySet(), bootIds).forEach((span, lost) -> {
            long id = requireNonNull(withGaps.get(span));
            runs.lock(id).orElseThrow().awaitGrading(RunState.COMPLETE, lost);
            pending.add(id);
        });
        if (!pending.isEmpty()) {
            events.publishEvent(new RunsReceived(pending));
        }
    }

    /** Stores the messages of the runs that only got more samples, and takes those runs out of {@code byRun}. */
    private void addSamplesOnly(Map<OpenRuns.Name, List<Arrival>> byRun, Map<OpenRuns.Name, OpenRuns.Locked> locked) {
        List<SampleStore.Addition> additions = new ArrayList<>();
        locked.forEach((name, run) -> samplesOnlyAddition(run, requireNonNull(byRun.get(name)))
                .ifPresent(addition -> {
                    additions.add(addition);
                    byRun.remove(name);
                }));
        openRuns.setSampleCounts(
                additions.stream()
                        .collect(Collectors.toMap(SampleStore.Addition::runId, SampleStore.Addition::runSamples)),
                clock.instant());
        samples.add(additions);
    }

    private static Optional<SampleStore.Addition> samplesOnlyAddition(OpenRuns.Locked run, List<Arrival> arrivals) {
        List<UpMessage.Samples> groups = samplesAmong(arrivals);
        if (!run.recording() || groups.size() < arrivals.size()) {
            return Optional.empty();
        }
        try {
            RunBounds bounds = run.bounds();
            for (UpMessage.Samples group : groups) {
                bounds = bounds.after(group);
            }
            return Optional.of(new SampleStore.Addition(run.id(), groups, bounds.sampleCount()));
        } catch (UnusableMessageException refusedLaterWithItsReason) {
            return Optional.empty();
        }
    }

    private static List<UpMessage.Samples> samplesAmong(List<Arrival> arrivals) {
        return arrivals.stream()
                .map(Arrival::message)
                .filter(UpMessage.Samples.class::isInstance)
                .map(UpMessage.Samples.class::cast)
                .toList();
    }

    private Run open(OpenRuns.Name name, Arrival first) {
        Tester tester = entities.find(Tester.class, name.boot().testerId());
        return Run.ofTester(tester, name.boot().name(), name.runKey(), first.receivedAt(), clock.instant());
    }

    private void take(
            Run run, Boot boot, List<Arrival> arrivals, Map<Boot, Long> bootIds, BiConsumer<Arrival, String> refuse) {
        List<Arrival> taken = new ArrayList<>();
        for (Arrival arrival : arrivals) {
            try {
                run.take(arrival.message(), arrival.receivedAt(), clock.instant());
                taken.add(arrival);
                if (arrival.message() instanceof UpMessage.Start start && start.command() != null) {
                    commands.find(boot.testerId(), start.command())
                            .ifPresent(command -> run.orderedBy(command.issuedBy(), command.context()));
                }
            } catch (UnusableMessageException e) {
                refuse.accept(arrival, String.valueOf(e.getMessage()));
            }
        }
        if (!taken.isEmpty()) {
            decideState(run, boot, bootIds);
            run.linkByTag(batteries);
        }
        // A new run is inserted only now, since changing it afterwards would leave a dead row and its index entries.
        entities.persist(run);
        samples.add(List.of(new SampleStore.Addition(run.id(), samplesAmong(taken), run.sampleCount())));
    }

    private void decideState(Run run, Boot boot, Map<Boot, Long> bootIds) {
        RunBounds bounds = run.bounds();
        Long lost = null;
        if (bounds.startSeq() != null && bounds.endSeq() != null) {
            SeqSpan span = new SeqSpan(boot, bounds.startSeq(), bounds.endSeq());
            lost = dropped.lostInSettled(List.of(span), bootIds).get(span);
        }
        if (lost != null) {
            run.awaitGrading(RunState.COMPLETE, lost);
        } else if (run.state() != RunState.OPEN) {
            run.awaitGrading(RunState.OPEN, 0);
        }
    }
}
