package org.cellbench.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Lists the benchmark in the help, and says where to find it. A checkout's script runs the benchmark module instead. */
@Command(
        name = "bench",
        description = "Measure Cellbench on this computer, with made-up data in a scratch folder (in a checkout).")
final class BenchPlaceholder implements Callable<Integer> {
    /** The benchmark's own options get the same answer, and not a complaint about unknown options. */
    @Unmatched
    List<String> arguments = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        throw new IOException(
                "the benchmark is not part of a release; run ./cellbench bench in a checkout of the source");
    }
}
