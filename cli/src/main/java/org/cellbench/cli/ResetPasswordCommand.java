package org.cellbench.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.cellbench.service.Schema;
import org.cellbench.service.access.PasswordRecovery;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "reset-password", description = "Give a user a new password, and print it. Cellbench may be running.")
final class ResetPasswordCommand implements Callable<Integer> {
    @Parameters(paramLabel = "USER", arity = "0..1", description = "Whose password it is.")
    String user = Installation.ADMIN;

    @Mixin
    StoredOptions stored;

    @Override
    public Integer call() throws Exception {
        DataSource source = stored.reachDatabase().source();
        if (Schema.versionOf(source) < Schema.latest(source)) {
            throw new IOException(
                    "the database is empty or from an earlier release; start Cellbench on it once, and try again");
        }
        System.out.println(PasswordRecovery.reset(source, user));
        System.err.println("That is the new password of " + user + ", who is now signed out everywhere.");
        return 0;
    }
}
