package org.cellbench.service.bench;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.lists.Catalogue;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.HeldRows;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunView;
import org.cellbench.service.runs.Runs;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.ChannelView;
import org.cellbench.service.testers.Testers;
import org.cellbench.service.words.Preferences;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Every channel of every tester, as it is now. Testers that are online come first. */
@Component
@Needs(Role.VIEWER)
class Board implements Catalogue<Board.Line> {
    /** A run that ended longer ago is no longer news. */
    private static final Duration RECENT = Duration.ofHours(12);

    enum State {
        RUNNING,
        READY,
        TROUBLE,
        OFFLINE
    }

    /** {@code latest} is the run in hand, or the last one if that was lately. */
    record Line(ChannelView channel, @Nullable RunView latest) {
        public boolean live() {
            return latest != null && latest.isLiveOn(channel);
        }

        /** Of an alarm; else of the last run, until another is made. */
        public @Nullable String fault() {
            if (channel.alarm()) {
                return channel.alarmWords();
            }
            return latest != null && latest.run().outcome() == Outcome.FAULT
                    ? requireNonNullElse(latest.testerReason(), Words.of("outcome.FAULT"))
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
                case TROUBLE -> fault() != null;
                case OFFLINE -> channel.offline();
            };
        }
    }

    private final Testers testers;
    private final Runs runs;
    private final Sites sites;
    private final Clock clock;

    Board(Testers testers, Runs runs, Sites sites, Clock clock) {
        this.testers = testers;
        this.runs = runs;
        this.sites = sites;
        this.clock = clock;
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
                        "common.tester",
                        line -> line.channel().tester().name()),
                Column.text("id", "common.id", line -> line.channel().tester().id()),
                Column.text(
                        "site",
                        "common.site",
                        line -> line.channel().tester().site().name()),
                Column.number(
                        "channel",
                        "bench.channelText",
                        0,
                        "",
                        line -> line.channel().number()),
                Column.text("stage", "bench.stage", line -> line.channel().phaseWords()),
                Column.text(
                        "procedure",
                        "common.procedure",
                        line -> liveRun(line)
                                .map(run -> Words.of("procedure." + run.procedure()))
                                .orElse(null)),
                Column.text(
                        "battery",
                        "common.battery",
                        line -> liveRun(line).map(Run::tag).orElse(null)),
                Column.number(
                        "volts",
                        "common.voltage",
                        3,
                        "V",
                        line -> units(line.channel().status().mv())),
                Column.number(
                        "amps",
                        "common.current",
                        3,
                        "A",
                        line -> units(line.channel().status().ma())),
                Column.number(
                        "temperature",
                        "common.temperature",
                        1,
                        Preferences.current().degreeUnit(),
                        line -> Optional.ofNullable(line.channel().tempC())
                                .map(Preferences.current()::degrees)
                                .orElse(null)),
                Column.number("left", "bench.timeLeft", 1, "min", Line::minutesLeft),
                Column.text("fault", "bench.fault", Line::fault),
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
        return List.of(sites.filter(), Filter.ofCodes("state", Words.of("common.state"), "boardState", State.values()));
    }

    @Override
    public Rows<Line> rows(ListQuery query) {
        Instant now = clock.instant();
        State state = query.choice("state", State.values());
        Predicate<Site> wanted = sites.allowedBy(query);
        Map<String, RunView> latest = new HashMap<>();
        runs.latestOfEachChannel(now.minus(RECENT))
                .forEach(view -> latest.put(
                        requireNonNull(view.run().tester()).id() + "/"
                                + view.run().channel(),
                        view));
        return new HeldRows<>(
                testers.all().stream()
                        .filter(tester -> wanted.test(tester.site()) && !tester.revoked())
                        .flatMap(tester -> ChannelView.allOf(tester, now).stream())
                        .sorted(Comparator.comparing(ChannelView::offline))
                        .map(channel ->
                                new Line(channel, latest.get(channel.tester().id() + "/" + channel.number())))
                        .filter(line -> state == null || line.is(state))
                        .toList(),
                columns(),
                query);
    }
}
