package org.cellbench.service.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbench.service.testing.TestService.API;

import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;

class AuditLimitsTest {
    private final TestUser ana = TestUser.of(API, "administrator");
    private final AuditLimits limits = TestService.CONTEXT.getBean(AuditLimits.class);

    private void addEntries(int count, String action, String age) {
        TestService.sql(
                "INSERT INTO audit (done_at, actor, action, thing, name, detail) SELECT now() - ?::interval, ?, ?, 'USER', 'x', ? FROM generate_series(1, ?)",
                age,
                ana.name(),
                action,
                age,
                count);
    }

    private long listed(String action) {
        return API.allItems("/audit").stream()
                .filter(entry -> entry.path("actor").asString().equals(ana.name())
                        && entry.path("action").asString().equals(action))
                .count();
    }

    private static double dropped(String reason) {
        return Metrics.at(API.url() + "/actuator/prometheus", API.token())
                .value("cellbench_audit_dropped_total{reason=\"" + reason);
    }

    @Test
    void failedSignInsPastTwentyADayAreOnlyCountedAndARealOneIsStillListed() {
        addEntries(5, "SIGN_IN_FAILED", "25 hours");
        addEntries(19, "SIGN_IN_FAILED", "23 hours");
        long before = limits.summary().unlistedFailures();
        double counted = dropped("failed_sign_in");

        for (int i = 0; i < 3; i++) {
            new Session(API.url()).signIn(ana.name(), "a guess");
        }
        new Session(API.url()).signIn(ana.name(), ana.password());

        assertThat(listed("sign_in_failed")).isEqualTo(25);
        assertThat(listed("signed_in")).isEqualTo(2);
        assertThat(dropped("failed_sign_in")).isEqualTo(counted + 2);
        assertThat(ana.session().page("/setup/audit")).contains("counted but not listed: " + (before + 2));
    }

    @Test
    void entriesGoAfterTenYearsAndThePageSaysHowMany() {
        addEntries(10_002, "STOPPED", "3651 days");
        addEntries(1, "STOPPED", "3649 days");

        limits.removeExpired();

        assertThat(listed("stopped")).isOne();
        assertThat(dropped("expired")).isEqualTo(10_002);
        assertThat(ana.session().page("/setup/audit")).contains("kept for 3650 days", "for their age: 10002");
        assertThatThrownBy(() -> TestService.sql("UPDATE audit SET actor = 'other' WHERE detail = '3649 days'"))
                .hasMessageContaining("only ever added to");
    }

    @Test
    void aRetentionThatTheDatabaseWouldRefuseStopsTheStart() {
        assertThatThrownBy(() -> new AuditProperties(99)).hasMessageContaining("CELLBENCH_AUDIT_DAYS");
        assertThat(new AuditProperties(0).days()).isZero();
    }
}
