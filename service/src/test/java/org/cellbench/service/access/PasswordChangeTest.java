package org.cellbench.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.Map;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;

class PasswordChangeTest {
    private static final String WANTED = "a longer new password";

    private final TestUser ana = TestUser.of(API, "viewer");

    /** Returns the page that follows. */
    private String change(String present, String wanted, String again) {
        ana.session().post("/account/password", Map.of("present", present, "wanted", wanted, "again", again));
        return ana.session().get("/account").body();
    }

    private String signIn(String password) {
        return new Session(API.url()).signIn(ana.name(), password);
    }

    @Test
    void aSlipInTheNewPasswordChangesNothingAndCountsForNothing() {
        for (int i = 0; i < 6; i++) {
            assertThat(change(ana.password(), WANTED, WANTED + "!"))
                    .contains("differ", "name=\"again\"")
                    .doesNotContain(WANTED, ana.password());
            assertThat(change(ana.password(), "short", "short")).contains("at least 12");
        }

        assertThat(signIn(ana.password())).isEqualTo("/");
        assertThat(change(ana.password(), WANTED, WANTED)).contains("Your password is changed");
        assertThat(signIn(WANTED)).isEqualTo("/");
    }

    @Test
    void guessesAtThePresentPasswordRunOutWithoutLockingTheSignIn() {
        for (int i = 0; i < 10; i++) {
            assertThat(change("guess " + i, WANTED, WANTED)).contains("not your present password");
        }

        assertThat(signIn(ana.password())).isEqualTo("/");
        assertThat(change(ana.password(), WANTED, WANTED)).contains("too many wrong passwords");
        TestService.sql("UPDATE sign_in_attempt SET made_at = made_at - interval '16 minutes'");
        assertThat(change(ana.password(), WANTED, WANTED)).contains("Your password is changed");
    }
}
