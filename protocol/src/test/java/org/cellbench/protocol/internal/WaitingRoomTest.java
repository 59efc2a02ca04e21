package org.cellbench.protocol.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class WaitingRoomTest {
    private static final long GRACE_NANOS = WaitingRoom.GRACE.toNanos();

    private final AtomicLong nanos = new AtomicLong();
    private final WaitingRoom<String> room = new WaitingRoom<>(4, nanos::get);

    /** A connection's first letter is its address. */
    private void enter(String... connections) {
        for (String each : connections) {
            room.enter(each, each.substring(0, 1));
        }
    }

    private Optional<String> next() {
        return room.nextToClose(any -> true);
    }

    @Test
    void nobodyIsClosedWithinTheGraceOrWhileThereIsRoom() {
        enter("a1", "a2", "a3", "a4");
        nanos.set(GRACE_NANOS - 1);
        assertThat(next()).isEmpty();

        nanos.set(GRACE_NANOS);
        assertThat(next()).contains("a1");
        assertThat(room.nextToClose(each -> !each.equals("a1"))).contains("a2");

        room.signedIn("a4");
        assertThat(next()).isEmpty();
    }

    @Test
    void aFloodLosesItsGraceAndNeverPushesOutAnOlderConnectionFromElsewhere() {
        enter("b1", "a1", "a2", "a3");
        nanos.set(GRACE_NANOS);

        for (int i = 1; i < 100; i++) {
            assertThat(next()).contains("a" + i);
            room.leave("a" + i);
            enter("a" + (i + 3));
        }
        assertThat(room.waiting()).hasSize(4).startsWith("b1");
    }

    @Test
    void anAddressWinsItsGraceBackBySigningIn() {
        enter("a1");
        nanos.set(GRACE_NANOS);
        enter("a2", "a3", "a4");
        room.leave("a1");
        enter("a5");
        assertThat(next()).contains("a2");

        room.signedIn("a2");
        enter("a6");
        assertThat(next()).isEmpty();
    }

    @Test
    void amongEqualAddressesTheOldestConnectionGoes() {
        enter("c1");
        nanos.set(GRACE_NANOS);
        enter("a1", "b1", "d1");

        assertThat(next()).contains("c1");
    }
}
