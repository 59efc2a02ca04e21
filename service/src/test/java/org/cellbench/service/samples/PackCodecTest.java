package org.cellbench.service.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Reading;
import org.junit.jupiter.api.Test;

class PackCodecTest {
    private static final List<Message> TWO = List.of(
            Message.of(2, "é", List.of(new Reading(0, 1, -1, 64), new Reading(100, 1, -2, 64))),
            Message.of(5, null, List.of(new Reading(200, 2, -2, null))));
    private static final String BODY =
            "04" + "040404c3a9" + "060200" + "00c80100" + "020002" + "010100" + "800100ff8004";
    private static final String ZLIB = "789c6361616139bc928d8981e10423031303132323430323c3ff06160032630458";

    /** These bytes are in users' databases: they must read the same for ever. */
    @Test
    void formatsThreeAndFourAreFixed() {
        assertThat(PackCodec.plain(TWO)).asHexString().isEqualToIgnoringCase("03" + BODY);
        assertThat(PackCodec.decode(HexFormat.of().parseHex("03" + BODY)))
                .usingRecursiveComparison()
                .isEqualTo(TWO);
        assertThat(PackCodec.decode(HexFormat.of().parseHex("04" + ZLIB)))
                .usingRecursiveComparison()
                .isEqualTo(TWO);
    }

    @Test
    void damageIsNoticed() {
        byte[] bytes = PackCodec.compressed(TWO);
        bytes[bytes.length - 8] ^= 1;

        assertThatThrownBy(() -> PackCodec.decode(bytes)).hasMessageContaining("damaged");
    }

    @Property(seed = "5", tries = 300)
    void anyMessagesComeBackExactly(@ForAll long seed, @ForAll @IntRange(max = 12) int count) {
        Random random = new Random(seed);
        List<Message> messages = Stream.generate(() -> Message.of(
                        random.nextLong(Limits.COUNTER),
                        random.nextBoolean() ? null : "load ⚡".substring(random.nextInt(6)),
                        Stream.generate(() -> new Reading(
                                        random.nextLong(Limits.RUN_MS),
                                        random.nextInt(),
                                        random.nextInt(),
                                        random.nextBoolean()
                                                ? null
                                                : random.nextInt(Limits.MIN_TEMP_DC, Limits.MAX_TEMP_DC)))
                                .limit(random.nextInt(12))
                                .toList()))
                .limit(count)
                .toList();

        assertThat(PackCodec.decode(PackCodec.plain(messages)))
                .usingRecursiveComparison()
                .isEqualTo(messages);
        assertThat(PackCodec.decode(PackCodec.compressed(messages)))
                .usingRecursiveComparison()
                .isEqualTo(messages);
    }
}
