package org.cellbench.service.feeds;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.feeds.Voltages;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.ReceivedMessage;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores the messages that sensors have published to an edge agent, in the caller's transaction. */
@Component
public record FeedMessages(JdbcClient jdbc, FeedTable table, FeedStore store, Clock clock) {
    /** Each message's sender is the name of a feed's login. {@code setAside} gets those that cannot be used, with the reason. */
    public void take(Site site, List<ReceivedMessage> messages, BiConsumer<ReceivedMessage, String> setAside) {
        Map<Long, List<ReceivedMessage>> byFeed = messages.stream()
                .collect(Collectors.groupingBy(
                        each -> FeedLogin.idIn(each.tester()).orElseThrow()));
        Map<Long, Voltages> readings = new HashMap<>();
        Map<Long, String> problems = new TreeMap<>();
        for (Feed feed : table.atSite(byFeed.keySet(), site)) {
            ReadingSieve sieve = new ReadingSieve(clock.instant());
            for (ReceivedMessage message : requireNonNull(byFeed.remove(feed.vehicleId()))) {
                try {
                    double volts = read(message, feed, sieve);
                    problems.remove(feed.vehicleId());
                    // A scale that is too small looks just like a sensor that is not connected.
                    if (volts > 0 && volts * 1000 < Voltages.LEAST_MV) {
                        problems.put(
                                feed.vehicleId(),
                                volts(volts)
                                        + " counts as not connected; check the sensor's wires, and the feed's scale");
                    }
                } catch (UnusableMessageException e) {
                    setAside.accept(message, String.valueOf(e.getMessage()));
                    problems.put(feed.vehicleId(), String.valueOf(e.getMessage()));
                }
            }
            readings.put(feed.vehicleId(), sieve.kept());
        }
        byFeed.values().stream()
                .flatMap(List::stream)
                .forEach(message ->
                        setAside.accept(message, "site " + site.code() + " has no feed " + message.tester()));
        store.add(readings, clock.instant());
        problems.forEach((id, problem) -> jdbc.sql("UPDATE feed SET problem = ? WHERE vehicle_id = ?")
                .params(problem.replaceAll("[\\p{Cc}\\p{Cs}]", "?"), id)
                .update());
    }

    /**
     * A reading is dated by the edge agent's clock, since few sensors have one. Only whole seconds are kept, so that
     * messages that a network delivers in a rush can never pass for the fast samples of a crank.
     */
    private static double read(ReceivedMessage message, Feed feed, ReadingSieve sieve) throws UnusableMessageException {
        if (!feed.hasLogin()) {
            throw new UnusableMessageException(
                    "the feed " + feed.user() + " has no login; give it one, and its messages are taken in");
        }
        double volts = SensorMessage.numberIn(message.payload(), feed.field()) * feed.scale();
        Instant at = Instant.ofEpochSecond(Math.floorDiv(message.receivedUnixMs(), 1000));
        ReadingSieve.Outcome outcome = sieve.sift(at, volts);
        if (outcome == ReadingSieve.Outcome.TOO_HIGH) {
            throw new UnusableMessageException(
                    volts(volts) + " is no vehicle's voltage; set the feed's scale, which is 0.001 for millivolts");
        } else if (outcome == ReadingSieve.Outcome.WRONG_CLOCK) {
            throw new UnusableMessageException("the edge agent's clock is wrong: it said " + at);
        }
        return volts;
    }

    private static String volts(double volts) {
        return String.format(Locale.ROOT, "%.4g V", volts);
    }
}
