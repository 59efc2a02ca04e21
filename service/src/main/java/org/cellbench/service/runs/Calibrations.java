package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.testers.Tester;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** A calibration is a run, so it is kept, and dated, like any other measurement. */
@Service
@Transactional(readOnly = true)
public class Calibrations {
    /** When each sensor of a channel was last calibrated; null if that is not on record. */
    public record Dates(
            int channel,
            @Nullable Instant voltageAt,
            @Nullable Instant currentAt) {}

    private final RunRepository runs;
    private final Clock clock;

    Calibrations(RunRepository runs, Clock clock) {
        this.runs = runs;
        this.clock = clock;
    }

    public Dates latest(Tester tester, int channel) {
        // A tester's clock may run a little ahead.
        return until(tester, channel, clock.instant().plus(Duration.ofHours(1)), Params.NONE);
    }

    /** Those in force for a run. One that its tester has lost since, as in a flash erase, does not count. */
    public Dates behind(Run run) {
        Tester tester = run.tester();
        return tester == null
                ? new Dates(0, null, null)
                : until(tester, requireNonNullElse(run.channel(), 0), run.startedAt(), run.params());
    }

    private Dates until(Tester tester, int channel, Instant time, Params testerSays) {
        List<Run> newestFirst = runs.findCalibrations(tester, channel, time);
        return new Dates(
                channel,
                dateOf(Quantity.VOLTAGE, newestFirst, testerSays),
                dateOf(Quantity.CURRENT, newestFirst, testerSays));
    }

    private static @Nullable Instant dateOf(Quantity quantity, List<Run> newestFirst, Params testerSays) {
        return newestFirst.stream()
                .filter(run -> run.params().text(Params.QUANTITY).equals(Optional.of(quantity.wireName())))
                .filter(unused -> testerSays.flag(quantity.calibratedParam(), true))
                .findFirst()
                .map(Run::startedAt)
                .orElse(null);
    }
}
