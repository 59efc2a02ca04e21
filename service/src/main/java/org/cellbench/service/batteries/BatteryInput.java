package org.cellbench.service.batteries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.protocol.Limits;
import org.cellbench.service.support.InputCheck;
import org.jspecify.annotations.Nullable;

/** A battery as someone described it, not yet checked. The last four are optional. */
public record BatteryInput(
        @Nullable String tag,
        @Nullable String site,
        @Nullable String chemistry,
        @Nullable Double cells,
        @Nullable Double ratedAh,
        @Nullable Double ratedCca,
        @Nullable String ccaStandard,
        @Nullable String notes,
        @Nullable String model) {

    /** Browsers and servers rewrite a path with these in it, so such a tag could have no page. */
    private static final Pattern DOT_SEGMENT = Pattern.compile("(^|[/\\\\])\\.\\.?($|[/\\\\])");

    String checkedTag(InputCheck check) {
        String text = check.line("tag", "The tag", tag, Limits.TAG_BYTES);
        if (text.getBytes(UTF_8).length > Limits.TAG_BYTES) {
            check.problem("tag", "The tag is longer than the " + Limits.TAG_BYTES + " bytes that a tester can hold.");
        } else if (DOT_SEGMENT.matcher(text).find()) {
            check.problem("tag", "A tag cannot be . or .., or have them between slashes.");
        }
        return text;
    }

    Rating checkedRating(InputCheck check) {
        Optional<Chemistry> known = Chemistry.fromCode(requireNonNullElse(chemistry, ""));
        if (known.isEmpty()) {
            check.problem("chemistry", "The chemistry must be one of " + Chemistry.allCodes() + ".");
        }
        Optional<CcaStandard> standard = ccaStandard == null || ccaStandard.isBlank()
                ? Optional.of(CcaStandard.SAE)
                : CcaStandard.fromCode(ccaStandard);
        if (standard.isEmpty()) {
            check.problem(
                    "ccaStandard",
                    "The CCA standard must be one of "
                            + Stream.of(CcaStandard.values())
                                    .map(CcaStandard::name)
                                    .collect(Collectors.joining(", ")) + ".");
        }
        return new Rating(
                known.orElse(Chemistry.FLOODED),
                check.wholeNumber("cells", "The number of cells", cells, 1, 500),
                check.number("ratedAh", "The rated Ah", ratedAh, 0.001, 20_000),
                ratedCca == null ? null : check.wholeNumber("ratedCca", "The rated CCA", ratedCca, 10, 5_000),
                ratedCca == null ? null : standard.orElse(null));
    }

    @Nullable
    String checkedModel(InputCheck check) {
        return model == null || model.isBlank() ? null : check.line("model", "The model", model, 100);
    }

    public BatteryInput withTag(String otherTag) {
        return new BatteryInput(otherTag, site, chemistry, cells, ratedAh, ratedCca, ccaStandard, notes, model);
    }

    @Nullable
    String checkedNotes(InputCheck check) {
        return check.optionalText("notes", "The note", notes, 4_000);
    }
}
