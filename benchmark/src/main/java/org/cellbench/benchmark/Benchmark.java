package org.cellbench.benchmark;

import org.cellbench.cli.common.Commands;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The program behind `./cellbench bench`. It is named cellbench so that its help and errors show the command as typed. */
@Command(
        name = "cellbench",
        scope = CommandLine.ScopeType.INHERIT,
        showDefaultValues = true,
        subcommands = BenchCommand.class)
public final class Benchmark {
    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Benchmark() {}

    public static void main(String[] args) {
        System.exit(Commands.lineFor(new Benchmark()).execute(args));
    }
}
