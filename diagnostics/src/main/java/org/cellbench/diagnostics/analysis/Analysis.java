package org.cellbench.diagnostics.analysis;

import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.pulse.Pulse;
import org.cellbench.diagnostics.segments.Cycle;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.diagnostics.segments.Throughput;

/** What needs no battery's record. */
public record Analysis(
        List<Segment> segments, Throughput totals, List<Cycle> cycles, Pulse pulse, List<String> warnings) {
    public static Analysis of(Curve curve) {
        Segments divided = Segments.of(curve);
        List<Segment> segments = divided.list();
        return new Analysis(
                segments,
                Throughput.of(segments),
                Cycle.allIn(segments),
                Pulse.in(curve, segments),
                divided.warnings());
    }

    public List<Phrase> warningPhrases() {
        return Phrase.listOf(warnings);
    }

    /** For keeping or showing, where a changing load has made thousands. The totals stay those of all. */
    public Analysis withAtMost(int most) {
        if (segments.size() <= most) {
            return this;
        }
        List<Phrase> all = new ArrayList<>(warningPhrases());
        all.add(Phrase.of(PhraseCode.ONLY_FIRST_SEGMENTS_LISTED, most, segments.size()));
        return new Analysis(
                segments.subList(0, most),
                totals,
                cycles.stream().limit(most).toList(),
                pulse,
                Phrase.englishList(all));
    }
}
