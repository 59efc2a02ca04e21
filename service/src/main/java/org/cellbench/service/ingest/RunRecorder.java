package org.cellbench.service.ingest;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.commands.Commands;
import org.cellbench.service.database.ArrayQueries;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.runs.OpenRuns;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunBounds;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.runs.SeqSpan;
import org.cellbench.service.samples.SampleStore;
import org.cellbench.service.testers.Boot;
import org.cellbench.service.testers.Tester;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Stores a batch's new messages under their runs. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
class RunRecorder {
    private static final String TESTERS =
            "select t from Tester t" + ArrayQueries.WHERE + "t.id" + ArrayQueries.IN_ARRAY;

    /** A run that was started, ended or resumed, with the messages that it accepted. */
    private record Changed(Run run, Boot boot, List<Arrival> taken) {
        Optional<SeqSpan> span() {
            RunBounds bounds = run.bounds();
            return bounds.startSeq() == null || bounds.endSeq() == null
                    ? Optional.empty()
                    : Optional.of(new SeqSpan(boot, bounds.startSeq(), bounds.endSeq()));
        }
    }

    private final RunRepository runs;
    private final OpenRuns openRuns;
    private final SampleStore samples;
    private final DroppedSeqs dropped;
    private final Batteries batteries;
    private final Commands commands;
    private final ReplicaSignals signals;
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
            EntityManager entities,
            Clock clock) {
        this.runs = runs;
        this.openRuns = openRuns;
        this.samples = samples;
        this.dropped = dropped;
        this.batteries = batteries;
        this.commands = commands;
        this.signals = signals;

        this.entities = entities;
        this.clock = clock;
    }

    /**
     * The caller holds the lock of each boot in {@code bootIds}, including those that brought only repeats. A message
     * that contradicts its run is passed to {@code refuse} with the reason. Returns the runs that now wait to be graded.
     */
    List<Long> record(List<Arrival> arrivals, Map<Boot, Long> bootIds, BiConsumer<Arrival, String> refuse) {
        Map<OpenRuns.Name, List<Arrival>> byRun =
                arrivals.stream().collect(Collectors.groupingBy(Arrival::run, LinkedHashMap::new, Collectors.toList()));
        byRun.keySet().forEach(name -> signals.send(Tester.signalOf(name.boot().testerId())));
        Map<OpenRuns.Name, OpenRuns.Locked> locked = openRuns.lock(List.copyOf(byRun.keySet()));
        List<SampleStore.Addition> additions = countSamplesOnly(byRun, locked);
        List<Long> pending = new ArrayList<>();
        for (Changed changed : change(byRun, locked, bootIds, refuse)) {
            Run run = changed.run();
            additions.add(new SampleStore.Addition(
                    run.id(),
                    samplesAmong(changed.taken()),
                    run.sampleCount(),
                    run.pendingState() == RunState.COMPLETE));
            if (run.pendingState() != null) {
                pending.add(run.id());
            }
        }
        samples.add(additions);
        Map<SeqSpan, Long> withGaps = openRuns.withGaps(bootIds.keySet());
        Map<Long, Long> lostByRunId = new HashMap<>();
        dropped.lostInSettled(withGaps.keySet(), bootIds)
                .forEach((span, lost) -> lostByRunId.put(requireNonNull(withGaps.get(span)), lost));
        openRuns.complete(lostByRunId);
        pending.addAll(lostByRunId.keySet());
        return pending;
    }

    /** Returns the samples of the runs that got nothing else, and takes those runs out of {@code byRun}. */
    private List<SampleStore.Addition> countSamplesOnly(
            Map<OpenRuns.Name, List<Arrival>> byRun, Map<OpenRuns.Name, OpenRuns.Locked> locked) {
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
        return additions;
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
            return Optional.of(new SampleStore.Addition(run.id(), groups, bounds.sampleCount(), false));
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

    /** Everything is read before any entity changes, since a query would first write each change by itself. */
    private List<Changed> change(
            Map<OpenRuns.Name, List<Arrival>> byRun,
            Map<OpenRuns.Name, OpenRuns.Locked> locked,
            Map<Boot, Long> bootIds,
            BiConsumer<Arrival, String> refuse) {
        if (byRun.isEmpty()) {
            return List.of();
        }
        Map<String, Battery> byTag = batteries.findAll(tagsIn(byRun.values()));
        entities.createQuery(TESTERS, Tester.class)
                .setParameter(
                        1,
                        byRun.keySet().stream()
                                .map(name -> name.boot().testerId())
                                .distinct()
                                .toArray(String[]::new))
                .getResultList();
        runs.findWithIds(byRun.keySet().stream()
                .flatMap(name -> Stream.ofNullable(locked.get(name)))
                .map(OpenRuns.Locked::id)
                .toList());

        List<Changed> changed = new ArrayList<>();
        byRun.forEach((name, own) -> {
            OpenRuns.Locked known = locked.get(name);
            Run run = known != null ? entities.find(Run.class, known.id()) : open(name, own.get(0));
            changed.add(new Changed(run, name.boot(), take(run, own, refuse)));
        });
        Map<SeqSpan, Long> settled = dropped.lostInSettled(
                changed.stream().flatMap(each -> each.span().stream()).toList(), bootIds);
        for (Changed each : changed) {
            if (!each.taken().isEmpty()) {
                decideState(each.run(), each.span().map(settled::get));
                each.run().linkByTag(tag -> Optional.ofNullable(byTag.get(tag)));
            }
            // A new run is inserted only now, since changing it afterwards would leave a dead row and its index
            // entries.
            entities.persist(each.run());
        }
        entities.flush();
        entities.clear();
        return changed;
    }

    private static Set<String> tagsIn(Collection<List<Arrival>> arrivals) {
        return arrivals.stream()
                .flatMap(List::stream)
                .flatMap(each ->
                        Stream.ofNullable(each.message() instanceof UpMessage.Start start ? start.battery() : null))
                .collect(Collectors.toSet());
    }

    private Run open(OpenRuns.Name name, Arrival first) {
        Tester tester = entities.find(Tester.class, name.boot().testerId());
        return Run.ofTester(tester, name.boot().name(), name.runKey(), first.receivedAt(), clock.instant());
    }

    private List<Arrival> take(Run run, List<Arrival> arrivals, BiConsumer<Arrival, String> refuse) {
        List<Arrival> taken = new ArrayList<>();
        Instant now = clock.instant();
        for (Arrival arrival : arrivals) {
            try {
                run.take(arrival.message(), arrival.receivedAt(), now);
                taken.add(arrival);
                if (arrival.message() instanceof UpMessage.Start start && start.command() != null) {
                    commands.find(arrival.source().tester(), start.command())
                            .ifPresent(command -> run.orderedBy(command.issuedBy(), command.context()));
                }
            } catch (UnusableMessageException e) {
                refuse.accept(arrival, String.valueOf(e.getMessage()));
            }
        }
        return taken;
    }

    private static void decideState(Run run, Optional<Long> lostIfSettled) {
        if (lostIfSettled.isPresent()) {
            run.awaitGrading(RunState.COMPLETE, lostIfSettled.get());
        } else if (run.state() != RunState.OPEN) {
            run.awaitGrading(RunState.OPEN, 0);
        }
    }
}
