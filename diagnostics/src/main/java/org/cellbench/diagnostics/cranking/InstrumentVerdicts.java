package org.cellbench.diagnostics.cranking;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.tables.Label;
import org.jspecify.annotations.Nullable;

/** The verdicts of other makers' instruments, in English and Portuguese, and how they compare with ours. */
public final class InstrumentVerdicts {
    /** What an instrument can say, best first. */
    public static final List<Verdict> ALL = List.of(
            Verdict.GOOD,
            Verdict.GOOD_RECHARGE,
            Verdict.MARGINAL,
            Verdict.CHARGE_AND_RETEST,
            Verdict.REPLACE,
            Verdict.BAD_CELL);

    /** A test that says nothing outweighs a pass, but no finding of a fault. */
    private static final List<Verdict> BEST_FIRST = List.of(
            Verdict.GOOD,
            Verdict.GOOD_RECHARGE,
            Verdict.NEEDS_RATING,
            Verdict.INVALID,
            Verdict.MARGINAL,
            Verdict.CHARGE_AND_RETEST,
            Verdict.REPLACE,
            Verdict.BAD_CELL);

    private static final Set<String> FILLERS = Label.wordSet("and e n battery bateria");
    private static final Map<Verdict, Pattern> SPELLINGS = Map.of(
            Verdict.GOOD, Pattern.compile("good(pass)?|pass(ed)?|ok|bo[am]|aprovad[ao]"),
            Verdict.GOOD_RECHARGE, Pattern.compile("good(re)?charge|bo[am](re)?carregar?"),
            Verdict.MARGINAL, Pattern.compile("marginal|weak|fair|caution|nolimite|fraca|atencao"),
            Verdict.CHARGE_AND_RETEST, Pattern.compile("(re)?charge((re)?test)?|(re)?carregar((re)?testar)?"),
            Verdict.REPLACE,
                    Pattern.compile("(bad)?replace|bad|fail(ed)?|substituir|substitua|trocar|ruim|reprovad[ao]"),
            Verdict.BAD_CELL, Pattern.compile("badcell(replace)?|celularuim(substituir|trocar)?"));

    private InstrumentVerdicts() {}

    /** In any case, and with any punctuation. Empty for words that no instrument is known to use. */
    public static Optional<Verdict> named(String text) {
        String key = Label.of(text).words().stream()
                .filter(word -> !FILLERS.contains(word))
                .collect(Collectors.joining());
        return ALL.stream()
                .filter(each -> requireNonNull(SPELLINGS.get(each)).matcher(key).matches())
                .findFirst();
    }

    public static Verdict worse(Verdict own, @Nullable Verdict instruments) {
        return instruments != null && BEST_FIRST.indexOf(instruments) > BEST_FIRST.indexOf(own) ? instruments : own;
    }
}
