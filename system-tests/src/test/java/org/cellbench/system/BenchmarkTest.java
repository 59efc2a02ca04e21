package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.cellbench.service.testing.Api;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** That the benchmark works, and not how fast anything is. */
class BenchmarkTest {
    @TempDir
    Path scratch;

    @Test
    void aShortRunGivesEveryFigureLosesNothingAndLeavesNothingBehind() throws Exception {
        Path work = scratch.resolve("work");

        JsonNode figures;
        try (Program bench = Program.cellbench(
                scratch, "bench", "--json", "--seconds", 1, "--testers", 10, "--load-seconds", 4, "--scratch", work)) {
            await().atMost(Duration.ofMinutes(6))
                    .until(() -> !bench.output().isEmpty() || bench.errors().contains("cellbench: "));
            figures = Api.JSON.readTree(bench.succeeds());
        }

        assertThat(figures.path("lost").asInt()).isZero();
        assertThat(figures.path("messages").asInt()).isPositive();
        assertThat(figures.path("p99Ms").asDouble()).isPositive();
        assertThat(figures.path("bytesPerSample").asDouble()).isPositive();
        assertThat(figures.path("messagesPerSecond").isNumber()).isTrue();
        assertThat(figures.path("peerMessagesPerSecond").isNumber()).isTrue();
        assertThat(figures.at("/steadyLoad/stopToTesterMs/count").asInt()).isPositive();
        assertThat(work).isEmptyDirectory();
    }

    @Test
    void aShortRunOfFeedsGivesEveryFigureAndLosesNothing() throws Exception {
        JsonNode figures;
        try (Program bench = Program.cellbench(
                scratch,
                "bench",
                "feeds",
                "--json",
                "--vehicles",
                3,
                "--seconds",
                1,
                "--scratch",
                scratch.resolve("work"))) {
            await().atMost(Duration.ofMinutes(6))
                    .until(() -> !bench.output().isEmpty() || bench.errors().contains("cellbench: "));
            figures = Api.JSON.readTree(bench.succeeds());
        }

        assertThat(figures.path("bytesPerReading").asDouble()).isPositive();
        for (String way : List.of("mqtt", "http")) {
            assertThat(figures.path(way).path("readings").asInt()).isPositive();
            assertThat(figures.path(way).path("lost").asInt()).isZero();
            assertThat(figures.path(way).path("yearChartP95Ms").asDouble()).isPositive();
        }
    }

    @Test
    void aShortRunOfWorkshopsDrainsItsBacklogAndLosesNothing() throws Exception {
        JsonNode figures;
        try (Program bench = Program.cellbench(
                scratch,
                "bench",
                "workshops",
                "--json",
                "--agents",
                3,
                "--seconds",
                2,
                "--backlog-minutes",
                5,
                "--scratch",
                scratch.resolve("work"))) {
            await().atMost(Duration.ofMinutes(6))
                    .until(() -> !bench.output().isEmpty() || bench.errors().contains("cellbench: "));
            figures = Api.JSON.readTree(bench.succeeds());
        }

        assertThat(figures.path("lost").asInt()).isZero();
        // A load test's start and end take a second each, and hold no samples.
        assertThat(figures.path("messages").asInt()).isGreaterThan(3 * 4 * 5 * 50);
        assertThat(figures.at("/steady/publishToCommitMs/count").asInt()).isPositive();
    }

    @Test
    void aSizeThatMakesNoSenseIsRefused() throws Exception {
        assertThat(Program.cellbench(scratch, "bench", "--testers", 0).failsWithOneLine())
                .contains("--testers must be from 1");
    }

    @Test
    void aReleaseSaysThatTheBenchmarkNeedsACheckout() throws Exception {
        Path home = Release.unpackFull(scratch);

        assertThat(Program.of(scratch, home.resolve("cellbench"), "bench", "pages", "--json")
                        .failsWithOneLine())
                .contains("in a checkout");
        assertThat(home.resolve("lib")).isNotEmptyDirectory().isDirectoryNotContaining("glob:**benchmark*");
        assertThat(Program.cellbench(scratch, "--help").succeeds()).containsPattern("(?m)^  bench ");
    }
}
