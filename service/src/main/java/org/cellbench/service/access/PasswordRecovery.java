package org.cellbench.service.access;

import java.io.IOException;
import java.time.Clock;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.roles.Role;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Resets a password directly in the database. It works whether or not the service is running. */
public final class PasswordRecovery {
    /** No user can have this name. */
    private static final String ACTOR = "(command line)";

    private PasswordRecovery() {}

    /** Returns the new password. */
    public static String reset(DataSource database, String name) throws IOException {
        JdbcClient jdbc = JdbcClient.create(database);
        Accounts accounts = new Accounts(jdbc);
        Account user = accounts.find(name)
                .orElseThrow(() -> new IOException("there is no user named " + name + "; the administrators are: "
                        + accounts.all().stream()
                                .filter(each -> each.caller().is(Role.ADMINISTRATOR))
                                .map(Account::name)
                                .collect(Collectors.joining(", "))));
        String password = Passwords.generate();
        new TransactionTemplate(new JdbcTransactionManager(database)).executeWithoutResult(status -> {
            accounts.setPassword(user.name(), Passwords.hash(password), "");
            new AuditLog(jdbc, Clock.systemUTC()).recordFor(ACTOR, AuditAction.NEW_SECRET, user.auditTarget(), null);
        });
        return password;
    }
}
