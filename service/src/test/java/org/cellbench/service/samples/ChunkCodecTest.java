package org.cellbench.service.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.Reading;
import org.junit.jupiter.api.Test;

class ChunkCodecTest {
    /** These bytes are in users' databases: they must read the same for ever. */
    @Test
    void formatOneIsFixed() {
        List<Reading> readings = List.of(new Reading(0, 1, -1, 64), new Reading(100, 1, -2, null));
        byte[] bytes = HexFormat.of().parseHex("01" + "0002018001" + "c8010001ff8004");

        assertThat(ChunkCodec.decode(bytes)).isEqualTo(samples(readings));
    }

    @Test
    void formatTwoIsFixed() {
        List<Sample> samples = List.of(
                new Sample(0, 0.000_001, -0.000_000_001, 0.064),
                new Sample(0.000_1, 0.000_001, -0.000_000_002, Double.NaN));
        byte[] bytes = HexFormat.of().parseHex("02" + "0002018001" + "c8010001ff80a01f");

        assertThat(ChunkCodec.decode(bytes)).isEqualTo(samples);
        assertThat(ChunkCodec.encodeFinely(samples)).isEqualTo(bytes);
    }

    private static List<Sample> samples(List<Reading> readings) {
        return readings.stream()
                .map(each -> Sample.fromWireUnits(each.timeMs(), each.millivolts(), each.milliamps(), each.tempDc()))
                .toList();
    }
}
