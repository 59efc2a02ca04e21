package org.cellbench.benchmark;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Uplink;

/** Many simulated edge agents, each with a few testers that are always busy. All of it runs on the pool's event loop. */
final class Workshops {
    final Timings liveMessages = new Timings();
    private final TesterPool pool;
    private final SteadyPace pace;
    private final VerdictProbe verdicts;
    private final StopProbe stops;
    private final List<SimulatedAgent> agents = new ArrayList<>();
    private final Map<String, SimulatedTester> testers = new HashMap<>();

    /** The agent of each of the pool's testers. */
    private final List<SimulatedAgent> agentOfTester = new ArrayList<>();

    private long backdatedMs;
    private long timedFromUnixMs;
    private volatile long refusedBatches;
    private volatile long committedMessages;

    Workshops(TesterPool pool, SteadyPace pace, VerdictProbe verdicts, StopProbe stops) {
        this.pool = pool;
        this.pace = pace;
        this.verdicts = verdicts;
        this.stops = stops;
    }

    /** The agents take the replicas in turn. A seeded shuffle gives each agent testers whose moments are unrelated. */
    void create(List<String> tokens, List<List<String>> testersOfAgents, List<Integer> ports) {
        record Seat(String tester, SimulatedAgent agent) {}
        var listener = new SimulatedAgent.Listener(this::noteCommit, this::noteRefusal, this::obey);
        List<Seat> seats = new ArrayList<>();
        for (int i = 0; i < tokens.size(); i++) {
            SimulatedAgent agent =
                    new SimulatedAgent(pool.loop(), ports.get(i % ports.size()), tokens.get(i), listener);
            agents.add(agent);
            testersOfAgents.get(i).forEach(id -> seats.add(new Seat(id, agent)));
        }
        Collections.shuffle(seats, new Random(1));
        for (Seat seat : seats) {
            TesterLink link = seat.agent().linkOf(seat.tester(), () -> System.currentTimeMillis() - backdatedMs);
            testers.put(seat.tester(), pool.add(seat.tester(), link));
            agentOfTester.add(seat.agent());
        }
    }

    void connect() {
        agents.forEach(SimulatedAgent::connect);
    }

    void disconnect() {
        agents.forEach(SimulatedAgent::disconnect);
    }

    void tick() {
        pace.tick(pool.testers.size(), index -> {
            SimulatedTester tester = pool.testers.get(index);
            boolean wasRunning = tester.isRunning();
            pace.publishNext(tester, index);
            tester.publishStatus();
            if (wasRunning && !tester.isRunning()) {
                SentRun ended = requireNonNull(pool.latestRunOf(tester.id));
                if (ended.template.procedure() == Procedure.LOAD_TEST) {
                    verdicts.await(ended);
                }
            }
        });
    }

    /** Fills the spools as an outage of that length would. Its last minutes count as live, as they do for an edge agent. */
    void addBacklog(Duration outage) {
        long liveS = Math.min(outage.toSeconds(), Uplink.LIVE_AGE.toSeconds());
        for (long agoS = liveS; agoS > 0; agoS--) {
            backdatedMs = agoS * 1000;
            IntStream.range(0, pool.testers.size()).forEach(index -> pace.publishNext(pool.testers.get(index), index));
        }
        backdatedMs = 0;
        long beganUnixMs = System.currentTimeMillis() - outage.toMillis();
        Map<SimulatedAgent, OldMessages> backlogs = new HashMap<>();
        for (int index = 0; index < pool.testers.size(); index++) {
            backlogs.computeIfAbsent(
                            agentOfTester.get(index),
                            agent -> new OldMessages(agent.forwarder, beganUnixMs, outage.toSeconds() - liveS))
                    .addTester(index);
        }
        backlogs.forEach((agent, old) -> agent.forwarder.drawBacklogFrom(old::addNextSecond));
    }

    /** Only messages that are published from now on are timed. */
    void beginTiming() {
        timedFromUnixMs = System.currentTimeMillis();
        refusedBatches = 0;
        List.of(liveMessages, verdicts.timings, stops.timings).forEach(Timings::clear);
    }

    boolean anyHasBacklog() {
        return agents.stream().anyMatch(agent -> agent.forwarder.hasBacklog());
    }

    boolean anyHasLiveFromBefore(long unixMs) {
        return agents.stream().anyMatch(agent -> agent.forwarder.hasLiveFromBefore(unixMs));
    }

    long refusedBatches() {
        return refusedBatches;
    }

    long committedMessages() {
        return committedMessages;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the event loop writes it.
    private void noteCommit(Uplink.Spooled message) {
        committedMessages++;
        if (message.receivedUnixMs() >= timedFromUnixMs) {
            liveMessages.addNanos((System.currentTimeMillis() - message.receivedUnixMs()) * 1_000_000);
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the event loop writes it.
    private void noteRefusal() {
        refusedBatches++;
    }

    private void obey(Uplink.Relayed command) {
        requireNonNull(testers.get(command.tester())).accept(command.id());
        stops.commandReached(command.tester());
    }

    /** Makes one agent's backlog a second at a time, as it is sent. */
    private final class OldMessages {
        private final SimulatedForwarder forwarder;
        private final long beganUnixMs;
        private final long seconds;
        private final Map<Integer, SimulatedTester> byIndex = new HashMap<>();
        private long second;

        OldMessages(SimulatedForwarder forwarder, long beganUnixMs, long seconds) {
            this.forwarder = forwarder;
            this.beganUnixMs = beganUnixMs;
            this.seconds = seconds;
        }

        void addTester(int index) {
            String id = pool.testers.get(index).id;
            TesterLink link = new TesterLink() {
                @Override
                public void publishUp(String json) {
                    forwarder.addBacklog(id, beganUnixMs + second * 1000, json);
                }

                @Override
                public void publishStatus(String json, boolean hasNews) {
                    throw new IllegalStateException("A spool holds no statuses");
                }
            };
            byIndex.put(index, SimulatedTester.ofEarlierBoot(id, link, pool::note));
        }

        boolean addNextSecond() {
            if (second == seconds) {
                return false;
            }
            second++;
            byIndex.forEach((index, tester) -> pace.publishNext(tester, index));
            if (second == seconds) {
                byIndex.values().forEach(SimulatedTester::end);
            }
            return true;
        }
    }
}
