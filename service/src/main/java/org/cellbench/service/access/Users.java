package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.cellbench.protocol.Secret;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** People and their passwords. */
@Service
@Transactional
public class Users implements UserDetailsService {
    private static final int SHORTEST_PASSWORD_CHARS = 12;
    /** All that bcrypt reads. */
    private static final int LONGEST_PASSWORD_BYTES = 72;

    /** 80 bits: short enough to type on a tablet. */
    private static final int NEW_PASSWORD_CHARS = 20;

    private static final Pattern NAME = Pattern.compile("[\\p{L}\\d][\\p{L}\\p{M}\\d._@-]*");

    private final JdbcClient jdbc;
    private final UserRepository repository;
    private final PasswordEncoder encoder;

    Users(JdbcClient jdbc, UserRepository repository, PasswordEncoder encoder) {
        this.jdbc = jdbc;
        this.repository = repository;
        this.encoder = encoder;
    }

    public boolean isEmpty() {
        return repository.count() == 0;
    }

    public static String newPassword() {
        return Secret.generate().substring(0, NEW_PASSWORD_CHARS);
    }

    /** Returns the name as it is kept: in lower case. */
    public String add(@Nullable String name, String password) {
        InputCheck check = new InputCheck();
        String key = keyOf(check.line("name", Words.of("account.userNameText"), name, 64));
        if (!NAME.matcher(key).matches()) {
            check.problem("name", Words.of("account.userNameStartsWithLetter"));
        }
        check.refuseIfAny();
        if (repository.findByName(key).isPresent()) {
            throw RefusedException.conflict(Words.of("account.thereIsAlreadyUser", key));
        }
        return repository.save(new AppUser(key, hash(password))).name();
    }

    public List<String> names() {
        return repository.findAll().stream().map(AppUser::name).sorted().toList();
    }

    /** Signs them out everywhere. Returns the name as it is kept. */
    String resetPassword(String name, String password, String by) {
        AppUser user = someoneElse(name, by);
        user.changePassword(hash(password));
        signOut(user);
        return user.name();
    }

    void remove(String name, String by) {
        // Or two people who remove each other at once would leave nobody.
        jdbc.sql("LOCK TABLE app_user IN SHARE ROW EXCLUSIVE MODE").update();
        AppUser user = someoneElse(name, require(by).name());
        signOut(user);
        jdbc.sql("DELETE FROM api_token WHERE user_name = ?").param(user.name()).update();
        repository.delete(user);
    }

    private void signOut(AppUser user) {
        jdbc.sql("DELETE FROM spring_session WHERE principal_name = ?")
                .param(user.name())
                .update();
    }

    private AppUser someoneElse(String name, String by) {
        AppUser user = require(name);
        if (user.name().equals(by)) {
            throw RefusedException.conflict(Words.of("account.thatIsYou"));
        }
        return user;
    }

    private AppUser require(String name) {
        return repository
                .findByName(keyOf(name))
                .orElseThrow(() -> RefusedException.notFound(Words.of("account.thereIsNoUser", name)));
    }

    /** Phones capitalise the first letter, and PostgreSQL cannot be asked for a NUL. */
    private static String keyOf(String name) {
        return Normalizer.normalize(name.strip(), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replace('\0', '?');
    }

    public boolean hasPassword(String name, String password) {
        return repository
                .findByName(name)
                .filter(user -> encoder.matches(password, user.passwordHash()))
                .isPresent();
    }

    void changePassword(String name, String present, String wanted) {
        if (!hasPassword(name, present)) {
            throw RefusedException.invalid("present", Words.of("account.thatIsNotYour"));
        }
        repository.findByName(name).orElseThrow().changePassword(hash(wanted));
    }

    private String hash(String password) {
        if (password.length() < SHORTEST_PASSWORD_CHARS || password.getBytes(UTF_8).length > LONGEST_PASSWORD_BYTES) {
            throw RefusedException.invalid(
                    "wanted",
                    Words.of("account.passwordNeedsAtLeast", SHORTEST_PASSWORD_CHARS, LONGEST_PASSWORD_BYTES));
        }
        return requireNonNull(encoder.encode(password));
    }

    @Override
    public UserDetails loadUserByUsername(String name) {
        return repository
                .findByName(keyOf(name))
                .map(user -> User.withUsername(user.name())
                        .password(user.passwordHash())
                        .roles(SecurityConfiguration.USER)
                        .build())
                .orElseThrow(() -> new UsernameNotFoundException(name));
    }
}
