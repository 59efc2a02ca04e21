package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A newcomer's first minutes: git clone, and `./cellbench demo`. */
class CloneTest {
    @TempDir
    Path scratch;

    @Test
    void aCloneBuildsAndRunsTheDemoAndBuildsNoArchive() throws Exception {
        // Of the files as they are now, committed or not, and without touching the checkout's own repository.
        Program.of(scratch, "sh", "-ec", """
                unset $(git rev-parse --local-env-vars)
                export GIT_CONFIG_GLOBAL=/dev/null
                git init --quiet --bare origin.git
                git --git-dir=origin.git --work-tree="$0" add --all
                git --git-dir=origin.git --work-tree="$0" -c user.name=Test -c user.email=test@example.org commit --quiet --message Snapshot
                git clone --quiet "file://$PWD/origin.git" 'my clone'""", Program.ROOT).succeeds();
        Path clone = scratch.resolve("my clone");
        List<String> command =
                List.of(clone.resolve("cellbench").toString(), "demo", "--http-port", "0", "--mqtt-port", "0");

        try (Program demo =
                new Program(scratch, Map.of("CELLBENCH_DATA_ROOT", "", "CELLBENCH_JAVA_OPTIONS", ""), command)) {
            demo.awaitReady();

            assertThat(Program.api(clone.resolve("data/demo")).items("/batteries/SIM-TRUCK-01/runs"))
                    .isNotEmpty()
                    .allMatch(run -> run.path("result").isObject());
            assertThat(clone.resolve("release/target")).doesNotExist();
            assertThat(Program.of(scratch, "git", "-C", clone, "status", "--porcelain")
                            .succeeds())
                    .isEmpty();
        }
    }
}
