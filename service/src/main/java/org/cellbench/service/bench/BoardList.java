package org.cellbench.service.bench;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.commands.ChannelView;
import org.cellbench.service.commands.Channels;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.Preferences;
import org.cellbench.service.results.RunView;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runs.Run;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** Every channel of every tester, as it is now. Testers that are online come first. */
@Component
@RequiresRole(Role.VIEWER)
record BoardList(Testers testers, RunViews runs, Sites sites, Clock clock, Channels channelViews)
        implements ListDefinition<BoardList.Line> {
    /** The board does not show a run that ended longer ago than this. */
    private static final Duration RECENT = Duration.ofHours(12);

    enum State {
        RUNNING,
        READY,
        TROUBLE,
        OFFLINE
    }

    /** {@code latestRuns} loads the runs of the line's whole page on first use, keyed by tester and channel. */
    record Line(ChannelView channel, Supplier<Map<String, RunView>> latestRuns) {
        /** Returns the current run, or else the last one if it is recent. */
        public @Nullable RunView latest() {
            return latestRuns.get().get(channel.tester().id() + "/" + channel.number());
        }

        public boolean live() {
            RunView latest = latest();
            return latest != null && channel.isRunning(latest.run());
        }

        /** Describes the channel's alarm, or else the fault that ended its latest run. */
        public @Nullable String fault() {
            if (channel.alarm()) {
                return channel.alarmWords();
            }
            RunView latest = latest();
            return latest != null && latest.run().outcome() == Outcome.FAULT
                    ? requireNonNullElse(latest.testerReason(), Messages.of("outcome.FAULT"))
                    : null;
        }

        public @Nullable Double minutesLeft() {
            TesterStatus.Progress run = channel.progress();
            Long ms = channel.remainingMs();
            return run != null && run.minutesLeft() != null
                    ? Double.valueOf(run.minutesLeft())
                    : ms == null ? null : ms / 60_000.0;
        }

        boolean is(State state) {
            return switch (state) {
                case RUNNING -> channel.running();
                case READY -> channel.ready();
                case TROUBLE -> fault() != null || channel.stopping();
                case OFFLINE -> channel.offline();
            };
        }
    }

    @Override
    public String name() {
        return "board";
    }

    @Override
    public List<Column<Line>> columns() {
        return List.of(
                Column.text(
                        "tester",
                        "label.tester",
                        line -> line.channel().tester().name()),
                Column.text("id", "label.id", line -> line.channel().tester().id()),
                Column.text(
                        "site",
                        "label.site",
                        line -> line.channel().tester().site().name()),
                Column.number(
                        "channel",
                        "label.channel",
                        0,
                        "",
                        line -> line.channel().number()),
                Column.text(
                        "stage",
                        "bench.column.phase",
                        line -> line.channel().stopping()
                                ? Messages.of("bench.stop.unconfirmed")
                                : line.channel().phaseWords()),
                Column.text(
                        "procedure",
                        "label.procedure",
                        line -> liveRun(line)
                                .map(run -> Messages.of("procedure." + run.procedure()))
                                .orElse(null)),
                Column.text(
                        "battery",
                        "label.battery",
                        line -> liveRun(line).map(Run::tag).orElse(null)),
                Column.number(
                        "volts",
                        "label.voltage",
                        3,
                        "V",
                        line -> units(line.channel().status().mv())),
                Column.number(
                        "amps",
                        "label.current",
                        3,
                        "A",
                        line -> units(line.channel().status().ma())),
                Column.number(
                        "temperature",
                        "label.temperature",
                        1,
                        Preferences.current().degreeUnit(),
                        line -> Optional.ofNullable(line.channel().tempC())
                                .map(Preferences.current()::degrees)
                                .orElse(null)),
                Column.number("left", "bench.column.timeLeft", 1, "min", Line::minutesLeft),
                Column.text("fault", "bench.column.fault", Line::fault),
                Column.simulated(line -> line.channel().tester().simulated()));
    }

    private static Optional<Run> liveRun(Line line) {
        return Optional.ofNullable(line.latest()).filter(unused -> line.live()).map(RunView::run);
    }

    private static @Nullable Double units(@Nullable Long thousandths) {
        return thousandths == null ? null : thousandths / 1000.0;
    }

    @Override
    public List<Filter> filters() {
        return List.of(sites.filter(), Filter.ofCodes("state", "label.state", "boardState", State.values()));
    }

    @Override
    public Rows<Line> rows(ListQuery query) {
        Instant now = clock.instant();
        State state = query.choice("state", State.values());
        Predicate<Site> wanted = sites.allowedBy(query);
        List<ChannelView> channels = channelViews
                .allOf(testers.all().stream()
                        .filter(tester -> wanted.test(tester.site()) && !tester.revoked())
                        .toList())
                .stream()
                .sorted(Comparator.comparing(ChannelView::offline))
                .toList();
        List<Line> lines = new ArrayList<>();
        for (int from = 0; from < channels.size(); from += pageSize()) {
            List<ChannelView> page = channels.subList(from, Math.min(channels.size(), from + pageSize()));
            Supplier<Map<String, RunView>> latest = SingletonSupplier.of(() -> latestRuns(page, now));
            page.forEach(channel -> lines.add(new Line(channel, latest)));
        }
        lines.removeIf(line -> state != null && !line.is(state));
        return new InMemoryRows<>(lines, columns(), query);
    }

    private Map<String, RunView> latestRuns(List<ChannelView> channels, Instant now) {
        return runs
                .latestOf(
                        channels.stream().map(each -> each.tester().id()).toArray(String[]::new),
                        channels.stream().map(ChannelView::number).toArray(Integer[]::new),
                        now.minus(RECENT))
                .stream()
                .collect(Collectors.toMap(
                        view -> requireNonNull(view.run().tester()).id() + "/"
                                + view.run().channel(),
                        view -> view));
    }
}
