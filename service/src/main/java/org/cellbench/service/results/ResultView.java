package org.cellbench.service.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A result in the reader's words, for pages, the PDF report and the API. */
public interface ResultView {
    Result stored();

    /** Names the template that has the fragments {@code verdict(result)} and {@code ofRun(result)}. */
    String template();

    /** What to do, as it stands under the verdict in the report. */
    String advice();

    List<String> reasons();

    /** Describes the thresholds that it was graded by. */
    String thresholds();

    /** The figures for the report, by label. If there are none, the report gives the run's totals. */
    default Map<String, String> figures() {
        return Map.of();
    }

    /** What a reader must know before relying on it; null if there is nothing. */
    default @Nullable String warning() {
        return null;
    }

    /** The report's small print about the method; it may be empty. */
    default String disclaimer() {
        return "";
    }

    /** The API's {@code result}; null unless it is about cranking. */
    default @Nullable ResultJson crankingJson() {
        return null;
    }

    /** The API's {@code capacity}; null unless it is about capacity. */
    default @Nullable CapacityJson capacityJson() {
        return null;
    }
}
