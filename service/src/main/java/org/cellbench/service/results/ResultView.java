package org.cellbench.service.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A result in the user's language, for pages, the PDF report and the API. */
public interface ResultView {
    Result stored();

    /** Names the template that has the fragments {@code verdict(result)} and {@code ofRun(result)}. */
    String template();

    /** Returns the advice that the report prints under the verdict. */
    String advice();

    List<String> reasons();

    /** Describes the thresholds that it was graded by. */
    String thresholds();

    /** Returns the report's figures by label. If there are none, the report gives the run's totals. */
    default Map<String, String> figures() {
        return Map.of();
    }

    /** Returns what someone must know before relying on the result, or null. */
    default @Nullable String warning() {
        return null;
    }

    /** Returns the report's small print about the method, which may be empty. */
    default String disclaimer() {
        return "";
    }

    /** Returns the API's {@code result}, or null unless the result is about cranking. */
    default @Nullable ResultJson crankingJson() {
        return null;
    }

    /** Returns the API's {@code capacity}, or null unless the result is about capacity. */
    default @Nullable CapacityJson capacityJson() {
        return null;
    }
}
