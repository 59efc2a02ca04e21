package org.cellbench.service.samples;

import java.util.Comparator;
import java.util.List;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;

/**
 * One message's samples as they are stored. A run may have millions, so a sample is not an object of its own.
 *
 * @param values each sample's ms, mV, mA and tenths of a degree, one sample after another
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Message(long seq, @Nullable String phase, long[] values) {
    static final Comparator<Message> BY_SEQ = Comparator.comparingLong(Message::seq);
    static final int COLUMNS = 4;
    private static final int NO_TEMPERATURE = Short.MIN_VALUE;

    static Message of(UpMessage.Samples samples) {
        return of(samples.header().key().seq(), samples.phase(), samples.readings());
    }

    static Message of(long seq, @Nullable String phase, List<Reading> readings) {
        long[] values = new long[COLUMNS * readings.size()];
        int next = 0;
        for (Reading reading : readings) {
            Integer tempDc = reading.tempDc();
            values[next++] = reading.timeMs();
            values[next++] = reading.millivolts();
            values[next++] = reading.milliamps();
            values[next++] = tempDc == null ? NO_TEMPERATURE : tempDc;
        }
        return new Message(seq, phase, values);
    }

    int size() {
        return values.length / COLUMNS;
    }

    Sample sample(int index) {
        int first = COLUMNS * index;
        int tempDc = (int) values[first + 3];
        return Sample.fromWireUnits(
                values[first],
                (int) values[first + 1],
                (int) values[first + 2],
                tempDc == NO_TEMPERATURE ? null : Integer.valueOf(tempDc));
    }
}
