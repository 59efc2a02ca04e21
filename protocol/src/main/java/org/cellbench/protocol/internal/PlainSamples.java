package org.cellbench.protocol.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;

/**
 * Reads a message of samples that is spelled as the firmware spells it, or as {@code Wire.writeContent} does. The two
 * differ only in whether the type comes before the run. This is several times faster than a JSON parser. All
 * else is left to the parser, including samples with a missing temperature.
 */
public final class PlainSamples {
    private static final String TYPE = ",\"type\":\"samples\"";
    private static final int MOST_DIGITS = 16;
    private static final int USUAL_VALUES = 40;

    private final byte[] payload;
    private int position;
    private boolean isPlain = true;
    /** The columns, one after another. */
    private long[] values = new long[USUAL_VALUES];

    private int valueCount;
    private final MessageKey key;
    private final int keyEnd;
    private final boolean typeIsFirst;
    private final String run;
    private final int headEnd;
    private final @Nullable String phase;
    private final int samples;
    private final boolean hasTemperatures;

    private PlainSamples(byte[] payload) {
        this.payload = payload;
        expect("{\"boot\":");
        String boot = name();
        expect(",\"seq\":");
        key = new MessageKey(boot, number(1, Limits.COUNTER));
        keyEnd = position;
        typeIsFirst = skip(TYPE);
        expect(",\"run\":");
        run = name();
        expect(typeIsFirst ? "" : TYPE);
        headEnd = position;
        phase = skip(",\"phase\":") ? name() : null;
        expect(",\"t_ms\":");
        samples = column(0, Limits.RUN_MS);
        expect(",\"mv\":");
        expectColumn(-Limits.MILLIVOLTS, Limits.MILLIVOLTS);
        expect(",\"ma\":");
        expectColumn(-Limits.MILLIAMPS, Limits.MILLIAMPS);
        hasTemperatures = skip(",\"temp_dc\":");
        if (hasTemperatures) {
            expectColumn(Limits.MIN_TEMP_DC, Limits.MAX_TEMP_DC);
        }
        expect("}");
        isPlain &= position == payload.length && samples <= Limits.SAMPLES_PER_MESSAGE;
    }

    /** Returns nothing for any other message, and for any other spelling. */
    public static Optional<PlainSamples> read(byte[] payload) {
        return payload.length > Limits.MESSAGE_BYTES
                ? Optional.empty()
                : Optional.of(new PlainSamples(payload)).filter(read -> read.isPlain);
    }

    public MessageKey key() {
        return key;
    }

    public UpMessage.Samples message() {
        List<Reading> readings = new ArrayList<>(samples);
        for (int i = 0; i < samples; i++) {
            Integer tempDc = hasTemperatures ? Integer.valueOf((int) values[3 * samples + i]) : null;
            readings.add(new Reading(values[i], (int) values[samples + i], (int) values[2 * samples + i], tempDc));
        }
        return new UpMessage.Samples(new UpMessage.Header(key, run, List.of()), phase, readings);
    }

    /** Returns what {@code Wire.writeContent} would write for the message. */
    public byte[] content() {
        byte[] content = payload.clone();
        if (typeIsFirst) {
            int runStart = keyEnd + TYPE.length();
            System.arraycopy(payload, runStart, content, keyEnd, headEnd - runStart);
            System.arraycopy(payload, keyEnd, content, headEnd - TYPE.length(), TYPE.length());
        }
        return content;
    }

    private void expectColumn(long min, long max) {
        int count = column(min, max);
        isPlain &= count == samples;
    }

    private int column(long min, long max) {
        int first = valueCount;
        expect("[");
        do {
            if (valueCount == values.length) {
                values = Arrays.copyOf(values, 2 * valueCount);
            }
            values[valueCount++] = number(min, max);
        } while (isPlain && skip(','));
        expect("]");
        return valueCount - first;
    }

    private long number(long min, long max) {
        boolean negative = skip('-');
        int first = position;
        int end = first;
        long size = 0;
        for (int last = Math.min(payload.length, first + MOST_DIGITS);
                end < last && payload[end] >= '0' && payload[end] <= '9';
                end++) {
            size = size * 10 + payload[end] - '0';
        }
        position = end;
        long value = negative ? -size : size;
        boolean hasNeedlessZero = position > first && payload[first] == '0' && (negative || position - first > 1);
        isPlain &= position > first && !hasNeedlessZero && value >= min && value <= max;
        return value;
    }

    /** Takes only characters that JSON never escapes, and that are never stripped. */
    private String name() {
        expect("\"");
        int first = position;
        while (next() > ' ' && next() <= 'z' && next() != '"' && next() != '\\' && next() != '/') {
            position++;
        }
        int length = position - first;
        expect("\"");
        isPlain &= length > 0 && length <= Limits.NAME_CHARS;
        return new String(payload, first, length, US_ASCII);
    }

    private void expect(String text) {
        isPlain = isPlain && skip(text);
    }

    private boolean skip(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (position + i >= payload.length || payload[position + i] != text.charAt(i)) {
                return false;
            }
        }
        position += text.length();
        return true;
    }

    private boolean skip(char character) {
        boolean isNext = next() == character;
        position += isNext ? 1 : 0;
        return isNext;
    }

    private int next() {
        return position < payload.length ? payload[position] : -1;
    }
}
