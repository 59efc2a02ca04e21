package org.cellbench.edge;

import io.github.bucket4j.Bucket;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.protocol.Topic;

/** Rations wrong passwords by where they come from, so that a stranger cannot lock a tester out from elsewhere. */
final class SignInThrottle {
    private static final int MOST_REMEMBERED = 10_000;

    private record Ration(int atOnce, Duration oneMoreEvery) {}

    private static final Ration OF_TESTER_AT_ADDRESS = new Ration(10, Duration.ofSeconds(5));
    private static final Ration OF_ADDRESS = new Ration(100, Duration.ofMillis(500));

    /** Those that were used longest ago come first. */
    private final Map<String, Bucket> buckets = new LinkedHashMap<>(16, 0.75f, true);

    synchronized boolean allows(String address, String tester) {
        return Stream.of(address, keyOf(address, tester))
                .flatMap(key -> Stream.ofNullable(buckets.get(key)))
                .allMatch(bucket -> bucket.getAvailableTokens() > 0);
    }

    synchronized void countWrong(String address, String tester) {
        bucket(address, OF_ADDRESS).tryConsume(1);
        bucket(keyOf(address, tester), OF_TESTER_AT_ADDRESS).tryConsume(1);
        while (buckets.size() > MOST_REMEMBERED) {
            buckets.remove(buckets.keySet().iterator().next());
        }
    }

    /** For a password that seemed wrong only because it was new. */
    synchronized void pardon(String address, String tester) {
        bucket(address, OF_ADDRESS).addTokens(1);
        buckets.remove(keyOf(address, tester));
    }

    /** A name may be 64 KB long. */
    private static String keyOf(String address, String tester) {
        return address + " " + (Topic.isTesterId(tester) ? tester : "");
    }

    private Bucket bucket(String key, Ration ration) {
        return buckets.computeIfAbsent(
                key,
                unused -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(ration.atOnce()).refillGreedy(1, ration.oneMoreEvery()))
                        .withNanosecondPrecision()
                        .build());
    }
}
