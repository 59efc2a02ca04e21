package org.cellbench.protocol;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A procedure's settings: an open JSON object, so that new procedures need no new message type. */
public record Params(@JsonValue Map<String, Object> values) {
    public static final Params NONE = new Params(Map.of());

    public static final String RATED_MAH = "rated_mah";
    public static final String RESISTORS = "resistors";
    public static final String EXPECTED_MA = "expected_ma";
    public static final String CURRENT_MEASURED = "current_measured";
    public static final String CHARGED_RECENTLY = "charged_recently";
    public static final String REPLAYED = "replayed";
    public static final String SIMULATED = "simulated";
    public static final String FULL_SCALE_MV = "full_scale_mv";
    public static final String FULL_SCALE_MA = "full_scale_ma";

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Params {
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** What a tester needs to be told to start a load test. */
    public static Params forLoadTest(double ratedAh, boolean chargedRecently) {
        return new Params(Map.of(RATED_MAH, Math.round(ratedAh * 1000), CHARGED_RECENTLY, chargedRecently));
    }

    /** The value of {@code name} if it is a number above zero. */
    public Optional<Double> positive(String name) {
        return values.get(name) instanceof Number number && number.doubleValue() > 0
                ? Optional.of(number.doubleValue())
                : Optional.empty();
    }

    public boolean flag(String name, boolean whenAbsent) {
        return values.get(name) instanceof Boolean flag ? flag : whenAbsent;
    }
}
