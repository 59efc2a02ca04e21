package org.cellbench.diagnostics.inventory;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Label;

/** What a column of an inventory may hold, with the headings that it goes by in English and Portuguese, likeliest first. */
public enum InventoryField {
    TAG(
            "tag|tag id|tag no|battery tag|etiqueta|battery id|id bateria|battery no|battery number|n bateria|no bateria|numero bateria|battery code|codigo bateria|identificacao|identificador|label|barcode|asset tag|patrimonio|n patrimonio|no patrimonio|id|codigo|cod|code|serial|serial no|serial number|s n|numero serie|n serie|no serie|serie|battery|bateria"),
    SITE("site|depot|branch|filial|unidade|garagem|base|local|location|localizacao"),
    CHEMISTRY("chemistry|quimica|technology|tecnologia|battery type|tipo bateria|type|tipo"),
    CELLS("cells|cell count|number cells|no cells|celulas|n celulas|no celulas|numero celulas|elementos"),
    VOLTS("nominal voltage|rated voltage|tensao nominal|voltage|volts|volt|v|tensao|voltagem"),
    RATED_AH(
            "rated ah|rated capacity|nominal capacity|capacidade nominal|capacity|capacidade|ah|ah rating|amp hours|ampere hours|c 20|amperagem|amperes hora"),
    RATED_CCA(
            "rated cca|cca|cca rating|cca nominal|cold cranking amps|cranking amps|corrente partida|corrente partida frio|partida frio"),
    CCA_STANDARD("cca standard|norma cca|padrao cca|standard|norma|padrao"),
    RATED_HOURS("rated hours|hour rate"),
    END_VOLTS_PER_CELL("end volts per cell"),
    RESERVE_MINUTES("reserve minutes|reserve capacity|rc"),
    MAKE("make|brand|manufacturer|marca|fabricante"),
    MODEL("model|modelo|part no|part number"),
    ASSET(
            "asset|vehicle|ativo|veiculo|equipment|equipamento|truck|caminhao|fleet no|frota|prefixo|plate|license plate|registration|placa"),
    INSTALLED_ON(
            "installed on|installed|install date|installation date|date installed|in service|in service since|fitted|date fitted|instalada em|instalado em|data instalacao|instalacao|purchase date|purchased|data compra|compra"),
    WARRANTY_MONTHS("warranty months|warranty|garantia meses|meses garantia|garantia"),
    RETIRED_ON("retired on|date retired|data baixa|baixada em"),
    RETIRED_BECAUSE("retired because|motivo baixa"),
    NOTES("notes|note|comments|comment|remarks|observacoes|observacao|obs|notas|comentarios"),
    SIMULATED("simulated|simulada");

    private static final Set<String> FILLERS = Label.wordSet("de da do a of the");
    private static final Set<String> UNITS = Label.wordSet("ah mah v amps sae en din iec nbr months meses years anos");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> headings;

    InventoryField(String headings) {
        this.headings = List.of(headings.replace(" ", "").split("\\|", -1));
    }

    /** As the API and an export spell it, such as {@code ratedAh}. */
    public String apiName() {
        return Pattern.compile("_(.)")
                .matcher(name().toLowerCase(Locale.ROOT))
                .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
    }

    /** Lower is likelier; empty if the heading is not one of its own. The whole of it must fit, so "Measured CCA" is no rating. */
    OptionalInt rank(String heading) {
        List<String> words = Label.of(heading.replaceAll("[(\\[].*[)\\]]|[º°]", " ")).words().stream()
                .filter(word -> !FILLERS.contains(word))
                .toList();
        List<String> withoutUnit = words.size() > 1 && UNITS.contains(words.get(words.size() - 1))
                ? words.subList(0, words.size() - 1)
                : words;
        return Stream.of(words, withoutUnit)
                .mapToInt(each -> headings.indexOf(String.join("", each)))
                .filter(index -> index >= 0)
                .findFirst();
    }
}
