package org.cellbench.edge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LanesTest {
    private final Lanes lanes = new Lanes();

    private Lanes.Offer offer(String sender, int bytes) {
        return lanes.offer(
                sender, new Lanes.Arrival(new Spool.Entry(sender, 0, new byte[0]), Map.of(), bytes, () -> {}));
    }

    private Lanes.Offer fill(String sender, int bytes) {
        return Stream.generate(() -> offer(sender, bytes))
                .filter(offer -> offer != Lanes.Offer.TAKEN)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aQuietSenderIsServedNextHoweverMuchANoisyOneHasWaiting() throws Exception {
        assertThat(fill("noisy", 100)).isEqualTo(Lanes.Offer.LANE_FULL);
        offer("quiet", 100);

        assertThat(lanes.nextGroup(1).get(1).entry().tester()).isEqualTo("quiet");
    }

    @Test
    void noNumberOfNoisySendersTakesAllTheRoom() {
        assertThat(IntStream.range(0, 8).mapToObj(i -> fill("noisy " + i, 200_000)))
                .endsWith(Lanes.Offer.ALL_FULL);

        assertThat(offer("quiet", 600)).isEqualTo(Lanes.Offer.TAKEN);
    }

    @Test
    void aSenderGetsItsBurstAndThenItsRateButABrokerIsNotHeldBack() throws Exception {
        long began = System.nanoTime();
        fill("noisy", 0);
        fill(Lanes.BROKER, 0);
        long each = lanes.waitingBytes() / 2;
        Map<String, Long> taken = new HashMap<>();
        while (taken.getOrDefault(Lanes.BROKER, 0L) * 256 < each) {
            lanes.nextGroup(1).forEach(arrival -> taken.merge(arrival.entry().tester(), 1L, Long::sum));
        }

        double elapsedS = (System.nanoTime() - began) / 1e9;
        assertThat((double) taken.get("noisy"))
                .isBetween((double) Lanes.BURST_UNITS, Lanes.BURST_UNITS + elapsedS * Lanes.UNITS_PER_S + 1);
    }
}
