package org.cellbench.service.access;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.Secret;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores users, without checking the caller. It needs only a database, so the command line can use it too. */
@Component
record Accounts(JdbcClient jdbc) {
    Optional<Account> find(String name) {
        return jdbc.sql("SELECT * FROM app_user WHERE name = ?")
                .param(Account.keyOf(name))
                .query(Account::read)
                .optional();
    }

    List<Account> all() {
        return jdbc.sql("SELECT * FROM app_user ORDER BY name")
                .query(Account::read)
                .list();
    }

    /** Returns false if the name is taken. */
    boolean add(Caller user, @Nullable String passwordHash) {
        return jdbc.sql(
                                "INSERT INTO app_user (name, role, all_sites, site_ids, password_hash) VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING")
                        .params(user.name(), requireNonNull(user.role()).name(), user.seesEverySite(), siteIds(user))
                        .param(passwordHash)
                        .update()
                == 1;
    }

    void grant(Caller user) {
        jdbc.sql("UPDATE app_user SET role = ?, all_sites = ?, site_ids = ? WHERE name = ?")
                .params(requireNonNull(user.role()).name(), user.seesEverySite(), siteIds(user), user.name())
                .update();
    }

    private static long[] siteIds(Caller user) {
        return user.siteIds().stream().mapToLong(id -> id).sorted().toArray();
    }

    /** Also ends the user's sessions, except {@code keptSession}, and resets the sign-in throttle. */
    void setPassword(String name, String hash, String keptSession) {
        jdbc.sql("UPDATE app_user SET password_hash = ?, provider_login = NULL WHERE name = ?")
                .params(hash, name)
                .update();
        signOut(name, keptSession);
        jdbc.sql("DELETE FROM sign_in_attempt WHERE name_hash = ?")
                .param(Secret.hash(name))
                .update();
    }

    /** Returns false if the user has a password, or is already bound to another login of the provider. */
    boolean bindToProvider(String name, String providerLogin) {
        return jdbc.sql(
                                "UPDATE app_user SET provider_login = :login WHERE name = :name AND password_hash IS NULL AND coalesce(provider_login, :login) = :login")
                        .param("login", providerLogin)
                        .param("name", name)
                        .update()
                == 1;
    }

    void remove(String name) {
        signOut(name, "");
        jdbc.sql("DELETE FROM api_token WHERE user_name = ?").param(name).update();
        jdbc.sql("DELETE FROM app_user WHERE name = ?").param(name).update();
    }

    /** Keeps others from changing any user until the transaction ends. */
    void lock() {
        jdbc.sql("LOCK TABLE app_user IN SHARE ROW EXCLUSIVE MODE").update();
    }

    private void signOut(String name, String keptSession) {
        jdbc.sql("DELETE FROM spring_session WHERE principal_name = ? AND session_id <> ?")
                .params(name, keptSession)
                .update();
    }
}
