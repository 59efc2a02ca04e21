package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Locale;
import org.cellbench.service.support.RefusedException;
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

    private final UserRepository repository;
    private final PasswordEncoder encoder;

    Users(UserRepository repository, PasswordEncoder encoder) {
        this.repository = repository;
        this.encoder = encoder;
    }

    public boolean isEmpty() {
        return repository.count() == 0;
    }

    public void add(String name, String password) {
        repository.save(new AppUser(name, hash(password)));
    }

    public boolean hasPassword(String name, String password) {
        return repository
                .findByName(name)
                .filter(user -> encoder.matches(password, user.passwordHash()))
                .isPresent();
    }

    void changePassword(String name, String present, String wanted) {
        if (!hasPassword(name, present)) {
            throw RefusedException.invalid("present", "That is not your present password.");
        }
        repository.findByName(name).orElseThrow().changePassword(hash(wanted));
    }

    private String hash(String password) {
        if (password.length() < SHORTEST_PASSWORD_CHARS || password.getBytes(UTF_8).length > LONGEST_PASSWORD_BYTES) {
            throw RefusedException.invalid(
                    "wanted",
                    "A password needs at least " + SHORTEST_PASSWORD_CHARS + " characters, and at most "
                            + LONGEST_PASSWORD_BYTES + " bytes.");
        }
        return requireNonNull(encoder.encode(password));
    }

    @Override
    public UserDetails loadUserByUsername(String name) {
        // Phones capitalise the first letter, and PostgreSQL cannot be asked for a NUL.
        return repository
                .findByName(name.strip().toLowerCase(Locale.ROOT).replace('\0', '?'))
                .map(user -> User.withUsername(user.name())
                        .password(user.passwordHash())
                        .roles(SecurityConfiguration.USER)
                        .build())
                .orElseThrow(() -> new UsernameNotFoundException("No such user"));
    }
}
