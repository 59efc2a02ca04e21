package org.cellbench.service.bench;

import java.time.Instant;
import java.util.Optional;
import org.cellbench.service.commands.Command;
import org.cellbench.service.commands.Commands;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.TimeSource;
import org.cellbench.service.testers.RunBeginnings;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A run's command tells best, since every step of a service names it. A tester's wall clock may be wrong. */
@Component
class StoredBeginnings implements RunBeginnings {
    private final Testers testers;
    private final Commands commands;
    private final RunViews runs;

    StoredBeginnings(Testers testers, Commands commands, RunViews runs) {
        this.testers = testers;
        this.commands = commands;
        this.runs = runs;
    }

    @Override
    public Optional<Instant> ofOpenRun(String testerId, int channel, @Nullable String boot) {
        return testers.find(testerId)
                .flatMap(tester -> runs.openOn(tester, channel))
                .filter(run -> boot != null && boot.equals(run.boot()))
                .flatMap(run -> askedAt(testerId, run));
    }

    private Optional<Instant> askedAt(String testerId, Run run) {
        return Optional.ofNullable(run.commandId())
                .flatMap(id -> commands.find(testerId, id))
                .map(Command::issuedAt)
                .or(() ->
                        run.timeSource() == TimeSource.TESTER_CLOCK ? Optional.empty() : Optional.of(run.startedAt()));
    }
}
