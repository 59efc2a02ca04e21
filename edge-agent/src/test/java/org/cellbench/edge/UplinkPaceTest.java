package org.cellbench.edge;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class UplinkPaceTest {
    private static final Duration QUICK = Duration.ofMillis(100);

    private final UplinkPace pace = new UplinkPace();

    /** A tester is shown as offline when its status is some seconds old. */
    @Test
    void noAnswerCanStallTheAgentOrHideItsTesters() {
        pace.heardGatherMs(999_999_999);
        pace.pauseBacklog(999_999_999);

        assertThat(pace.messageGather()).isEqualTo(Duration.ofMillis(400));
        assertThat(pace.statusGather()).isEqualTo(Duration.ofMillis(3_200));
        assertThat(pace.pauseLeft()).isBetween(Duration.ofSeconds(1), Duration.ofSeconds(60));
    }

    @Test
    void onlyAFullBatchThatWasCommittedQuicklyMakesTheNextLarger() {
        long first = pace.batchBytes();
        pace.sent(first, QUICK, false);
        pace.sent(first - 1, QUICK, true);
        pace.sent(first, Duration.ofMillis(1_500), true);
        assertThat(pace.batchBytes()).isEqualTo(first);
        assertThat(pace.allowsTwoBatches()).isFalse();

        for (int batch = 0; batch < 10; batch++) {
            pace.sent(pace.batchBytes(), QUICK, true);
        }
        assertThat(pace.batchBytes()).isEqualTo(1 << 20);
        assertThat(pace.allowsTwoBatches()).isTrue();
    }

    @Test
    void aSlowLinkOrARefusalMakesBatchesSmaller() {
        long first = pace.batchBytes();
        pace.sent(first, Duration.ofSeconds(3), true);
        assertThat(pace.batchBytes()).isEqualTo(first / 2);

        pace.turnedAway();
        pace.sent(1, Duration.ofSeconds(3), false);
        assertThat(pace.batchBytes()).isEqualTo(32 << 10);
    }
}
