package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import org.cellbench.protocol.Secret;
import org.cellbench.service.input.RefusedException;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;

/** Generates, checks and hashes passwords. */
public final class Passwords {
    static final PasswordEncoder ENCODER = PasswordEncoderFactories.createDelegatingPasswordEncoder();

    private static final int MIN_CHARS = 12;
    /** bcrypt reads no more than this. */
    private static final int MAX_BYTES = 72;
    /** Twenty characters hold 80 bits, and are few enough to type on a tablet. */
    private static final int GENERATED_CHARS = 20;

    private Passwords() {}

    public static String generate() {
        return Secret.generate().substring(0, GENERATED_CHARS);
    }

    static void check(String password) {
        if (password.length() < MIN_CHARS || password.getBytes(UTF_8).length > MAX_BYTES) {
            throw RefusedException.invalid("wanted", "password.error.length", MIN_CHARS, MAX_BYTES);
        }
    }

    static String hash(String password) {
        check(password);
        return requireNonNull(ENCODER.encode(password));
    }
}
