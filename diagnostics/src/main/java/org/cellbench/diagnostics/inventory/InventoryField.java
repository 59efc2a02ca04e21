package org.cellbench.diagnostics.inventory;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Label;

/** What a column of an inventory may hold, with the headings that it goes by in English and Portuguese, likeliest first. */
public enum InventoryField implements ListField {
    TAG(
            "tag|battery tag|etiqueta|battery id|id bateria|battery no|battery number|n bateria|no bateria|numero bateria|battery code|codigo bateria|identificacao|identificador|label|barcode|asset tag|patrimonio|n patrimonio|no patrimonio|id|codigo|cod|code|serial|s n|numero serie|n serie|no serie|serie|battery|bateria"),
    SITE("site|depot|branch|filial|unidade|garagem|base|local|location|localizacao|yard|shop|garage|terminal"),
    CHEMISTRY("chemistry|quimica|technology|tecnologia|battery type|tipo bateria|type|tipo"),
    CELLS("cells|cell count|number cells|no cells|celulas|n celulas|no celulas|numero celulas|elementos"),
    VOLTS("nominal voltage|rated voltage|tensao nominal|voltage|volts|volt|v|tensao|voltagem"),
    RATED_AH(
            "rated ah|rated capacity|nominal capacity|capacidade nominal|capacity|capacidade|ah|ah rating|ah capacity|amp hours|amp hour|amp hr|amp hrs|amp hour rating|ampere hours|mah|amperagem|amperes hora"),
    RATED_CCA(
            "rated cca|cca|ccas|cca rating|cca nominal|cold cranking amps|cold cranking|cold crank amps|corrente partida|corrente partida frio|partida frio|cranking amps|ca|marine cranking amps|mca"),
    CCA_STANDARD("cca standard|norma cca|padrao cca|standard|norma|padrao"),
    RATED_HOURS(
            "rated hours|hour rate|hr rate|hours rate|hour rating|rating hours|rate h|rate hr|rate hrs|rate hours|discharge rate h|discharge rate hr|discharge rate hours|regime descarga|regime|regime horas"),
    END_VOLTS_PER_CELL(
            "end volts per cell|end voltage per cell|end vpc|end voltage|end volts|end v|end point voltage|end discharge voltage|eod voltage|eodv|final voltage|cutoff voltage|cutoff|tensao final por celula|tensao final|tensao final descarga|tensao corte"),
    RESERVE_MINUTES(
            "reserve minutes|reserve capacity|rc|rc rating|rated rc|reserve|reserve cap|res cap|capacity rc|capacity min|capacity minutes|reserva capacidade|capacidade reserva|minutos reserva|reserva"),
    MAKE("make|brand|manufacturer|mfr|mfg|marca|fabricante"),
    MODEL("model|modelo|part no|part number|part|p n"),
    ASSET(
            "asset|vehicle|ativo|veiculo|equipment|equipamento|unit|truck|tractor|trailer|bus|van|veh|equip|caminhao|fleet no|fleet number|frota|prefixo|plate|license plate|registration|placa|vin"),
    INSTALLED_ON(
            "installed on|installed|install date|installation date|installed date|date installed|install|in service|in service since|in service date|date in service|put in service|placed in service|fitted|date fitted|instalada em|instalado em|data instalacao|instalacao|purchase date|purchased|date purchased|data compra|compra"),
    WARRANTY_MONTHS("warranty months|warranty|warranty period|garantia meses|meses garantia|garantia"),
    RETIRED_ON("retired on|date retired|retired date|data baixa|baixada em"),
    RETIRED_BECAUSE("retired because|motivo baixa"),
    NOTES("notes|note|comments|comment|remarks|observacoes|observacao|obs|notas|comentarios"),
    SIMULATED("simulated|simulada"),
    STATUS("status|battery status|situacao"),
    PRICE("price|purchase price|unit price|cost|unit cost|preco|preco compra|preco unitario|custo|valor");

    private static final Set<String> FILLERS = Label.wordSet("de da do a of the");
    private static final Set<String> BATTERY = Label.wordSet("battery batt");
    private static final Set<String> NUMBER = Label.wordSet("no num nr number id");
    /** The current that a reserve capacity holds for, and the temperature that a CCA does. */
    private static final Pattern CONDITION =
            Pattern.compile("(?i)(@|\\bat\\b)? ?(?<!\\d)(25 ?a(mps)?\\b|(0|32) ?°? ?f\\b|-18 ?°? ?c\\b)");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> headings;

    InventoryField(String headings) {
        this.headings = List.of(headings.replace(" ", "").split("\\|", -1));
    }

    /** Lower is likelier; empty if the heading is not one of its own. The whole of it must fit, so "Measured CCA" is no rating. */
    OptionalInt rank(String heading) {
        String bare = bare(heading);
        if (ColumnUnits.isOfOtherKind(this, bare)) {
            return OptionalInt.empty();
        } else if (this == RATED_AH && bare.isEmpty() && !heading.isBlank()) {
            // "C10" alone heads the Ah at that rate.
            return OptionalInt.of(2 * headings.size());
        }
        List<String> words = words(bare.replaceAll("[(\\[].*[)\\]]", " "));
        // "Battery make" outranks "Make", which may be the vehicle's.
        boolean ofBattery = words.size() > 1 && BATTERY.contains(words.get(0)) && this != ASSET;
        List<String> own = ofBattery ? words.subList(1, words.size()) : words;
        return Stream.of(words, words(bare), own, withoutSuffix(own))
                .mapToInt(each -> headings.indexOf(String.join("", each)))
                .filter(index -> index >= 0)
                .map(index -> (this == TAG || ofBattery) ? index : index + headings.size())
                .findFirst();
    }

    /** Without the conditions of the rating that it heads. */
    String bare(String heading) {
        return switch (this) {
            case RATED_AH -> CapacityTerms.in(heading).rest();
            case RATED_CCA, RESERVE_MINUTES -> CONDITION.matcher(heading).replaceFirst(" ");
            default -> heading;
        };
    }

    /** "Warranty yrs" is the warranty, and "Unit no" the unit. */
    private List<String> withoutSuffix(List<String> words) {
        if (words.size() < 2) {
            return words;
        }
        String last = words.get(words.size() - 1);
        boolean isName = this == TAG || this == ASSET || this == MODEL;
        boolean isSuffix =
                isName ? NUMBER.contains(last) : ColumnUnits.factor(this, last).isPresent();
        return isSuffix ? words.subList(0, words.size() - 1) : words;
    }

    static List<String> words(String text) {
        return Label.of(text.replaceAll("[º°]", " ")).words().stream()
                .filter(word -> !FILLERS.contains(word))
                .toList();
    }
}
