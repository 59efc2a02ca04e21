package org.cellbench.service.fleet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.Inventory;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Selection;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.words.Words;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Selects batteries with their standings, as {@code b}, {@code s} and {@code f}, by the filters that all fleet lists share. */
@Component
public class Fleet {
    /** A retest is listed this long before it is due. */
    private static final String NOTICE = "interval '7 days'";

    static final String TASK = """
            CASE WHEN b.retired_on IS NOT NULL THEN 'RETIRED'
                 WHEN f.task IN ('RETEST', 'NONE') AND f.due_at < now() THEN 'OVERDUE'
                 WHEN f.task = 'NONE' AND f.due_at < now() + %s THEN 'RETEST'
                 ELSE f.task END""".formatted(NOTICE);

    public static final String RATED_SAE_CCA = Stream.of(CcaStandard.values())
            .map(each -> "WHEN '" + each + "' THEN " + each.toSae(1))
            .collect(Collectors.joining(" ", "(b.rated_cca * CASE b.cca_standard ", " END)"));

    /** The CCA estimate of a result {@code x}, as a share of the battery's rating. */
    public static final String CCA_SHARE = "x.cca_estimate / " + RATED_SAE_CCA;

    /** Joins the load tests that show a battery's strength, as {@code r} and {@code x}. */
    public static final String STRENGTH_TESTS = """
            JOIN run r ON r.battery_id = b.id AND NOT r.voided AND r.simulated = f.simulated
            JOIN result x ON x.run_id = r.id AND x.cca_estimate IS NOT NULL AND x.verdict <> 'CHARGE_AND_RETEST'""";

    private static final String FROM =
            "battery b JOIN site s ON s.id = b.site_id JOIN standing f ON f.battery_id = b.id ";
    private static final int MOST_MAKES = 200;

    private final JdbcClient jdbc;
    private final Standings standings;
    private final Sites sites;

    Fleet(JdbcClient jdbc, Standings standings, Sites sites) {
        this.jdbc = jdbc;
        this.standings = standings;
        this.sites = sites;
    }

    public Selection inService(ListQuery query) {
        return all(query, "").where("b.retired_on IS NULL");
    }

    /** The retired too. */
    public Selection all(ListQuery query, String joins) {
        standings.catchUp();
        String model = query.text("model");
        return new Selection(jdbc, FROM + joins, query)
                .searching(Inventory.SEARCHED)
                .atSite("b.site_id", sites.idIn(query))
                .where("folded(b.make) = folded(?)", query.text("make"))
                .where("b.model_key = ?", model == null ? null : Battery.modelKeyOf(model));
    }

    public List<Filter> filters() {
        Map<String, String> makes = new LinkedHashMap<>();
        jdbc.sql("SELECT min(make) FROM (SELECT DISTINCT make FROM battery WHERE "
                        + Caller.current().sqlSeeing("site_id")
                        + ") m WHERE make IS NOT NULL GROUP BY folded(make) ORDER BY folded(make) LIMIT ?")
                .param(MOST_MAKES)
                .query(row -> {
                    makes.put(row.getString(1), row.getString(1));
                });
        return List.of(sites.filter(), Filter.choice("make", Words.of("fleet.make"), makes), Filter.hidden("model"));
    }

    /** Those of every fleet list, and then these. */
    public List<Filter> filtersWith(Filter... more) {
        return Stream.concat(filters().stream(), Stream.of(more)).toList();
    }

    /** Tags that runs name but that no battery has, latest first. */
    List<String> unknownTags(int limit) {
        return jdbc.sql("""
                        SELECT min(tag) FROM run WHERE battery_id IS NULL AND tag_key IS NOT NULL AND NOT voided AND %s
                        GROUP BY tag_key ORDER BY max(id) DESC LIMIT ?""".formatted(Caller.current().sqlSeeing("site_id")))
                .param(limit)
                .query((row, number) -> row.getString(1))
                .list();
    }
}
