package org.cellbench.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import org.cellbench.cli.logs.AnalyzeCommand;
import org.cellbench.cli.logs.RuntimeCommand;
import org.cellbench.cli.simulate.SimulateCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Results go to standard output, progress and errors to standard error; a failure exits non-zero. */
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
            ResetPasswordCommand.class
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
        CommandLine line = new CommandLine(new Cellbench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                // A tag may begin with @.
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Cellbench::explainUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure));
        line.getCommandSpec().usageMessage().footer("  test      Run every test and check (in a checkout).");
        System.exit(line.execute(args));
    }

    private static int explainUsage(CommandLine.ParameterException mistake, String[] args) {
        CommandLine command = mistake.getCommandLine();
        System.err.println("cellbench: " + mistake.getMessage() + ". See "
                + command.getCommandSpec().qualifiedName() + " --help.");
        return CommandLine.ExitCode.USAGE;
    }

    /** An IOException is the surroundings' fault and gets one line; anything else is ours and gets its trace. */
    private static int explain(Exception failure) throws Exception {
        if (!(failure instanceof IOException)) {
            throw failure;
        }
        String message = failure.getMessage();
        if (failure instanceof NoSuchFileException) {
            message += ": no such file";
        } else if (failure instanceof AccessDeniedException) {
            message += ": permission denied";
        } else if (failure instanceof FileAlreadyExistsException) {
            message += ": a file is in the way";
        }
        System.err.println("cellbench: " + message);
        return CommandLine.ExitCode.SOFTWARE;
    }
}
