package org.cellbench.service.commands;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.testers.Tester;
import org.springframework.stereotype.Service;

/** Combines the status of a tester's channels with their open stops. */
@Service
public record Channels(CommandRepository commands, Clock clock) {
    public ChannelView of(Tester tester, int number) {
        return ChannelView.of(tester, number, stopping().apply(tester).contains(number), clock.instant());
    }

    /** Lists every channel that a tester reports. An offline tester has its first, and those that were running or are being stopped. */
    public List<ChannelView> allOf(List<Tester> testers) {
        Instant now = clock.instant();
        Function<Tester, List<Integer>> stops = stopping();
        List<ChannelView> all = new ArrayList<>();
        for (Tester tester : testers) {
            List<Integer> stopping = stops.apply(tester);
            List<TesterStatus.Channel> reported = tester.statusAt(now).channels();
            Stream<Integer> numbers = reported.isEmpty()
                    ? Stream.concat(
                                    Stream.of(0),
                                    tester.lastSeen().channels().stream()
                                            .filter(each -> each.busy() || stopping.contains(each.channel()))
                                            .map(TesterStatus.Channel::channel))
                            .sorted()
                    : reported.stream().map(TesterStatus.Channel::channel);
            numbers.distinct()
                    .forEach(number -> all.add(ChannelView.of(tester, number, stopping.contains(number), now)));
        }
        return all;
    }

    /** Returns a function that gives a tester's channels with an unconfirmed stop, in order. */
    public Function<Tester, List<Integer>> stopping() {
        List<Command> stops = commands.findAllOpenStops();
        return tester -> stops.stream()
                .filter(stop -> stop.testerId().equals(tester.id()))
                .map(stop -> stop.aim().channel())
                .distinct()
                .sorted()
                .toList();
    }
}
