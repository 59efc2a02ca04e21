package org.cellbench.cli;

import org.cellbench.cli.common.Commands;
import org.cellbench.cli.edge.EdgeCommand;
import org.cellbench.cli.logs.AnalyzeCommand;
import org.cellbench.cli.logs.RuntimeCommand;
import org.cellbench.cli.simulate.SimulateCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The program of a checkout and of the full archive. */
@Command(
        name = "cellbench",
        description = "Open battery diagnostics.",
        scope = CommandLine.ScopeType.INHERIT,
        showDefaultValues = true,
        subcommands = {
            DemoCommand.class,
            UpCommand.class,
            ServeCommand.class,
            EdgeCommand.class,
            AnalyzeCommand.class,
            RuntimeCommand.class,
            ReplayCommand.class,
            SimulateCommand.class,
            ProvisionCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            ResetPasswordCommand.class,
            BenchPlaceholder.class
        })
public final class Cellbench {
    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Cellbench() {}

    public static void main(String[] args) {
        CommandLine line = Commands.lineFor(new Cellbench());
        line.getCommandSpec().usageMessage().footer("  test      Run the tests and checks (in a checkout).");
        System.exit(line.execute(args));
    }
}
