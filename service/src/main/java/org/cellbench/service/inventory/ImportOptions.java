package org.cellbench.service.inventory;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.inventory.ListField;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;

/** The parameters that say how to read a list: its settings, and those that end in Column. */
record ImportOptions(Map<String, String> values) {
    private static final int MAX_COLUMN = 1_000;

    static ImportOptions of(Map<String, String> params, Set<String> settings) {
        Map<String, String> values = new TreeMap<>(params);
        values.entrySet()
                .removeIf(each -> each.getValue().isBlank()
                        || !(settings.contains(each.getKey()) || each.getKey().endsWith("Column")));
        return new ImportOptions(values);
    }

    @Nullable
    String get(String name) {
        return values.get(name);
    }

    boolean choosesColumnOf(ListField field) {
        return values.containsKey(field.apiName() + "Column");
    }

    Dates.@Nullable Order dateOrder() {
        return FormValues.choice("dateOrder", get("dateOrder"), Dates.Order.values());
    }

    /** Returns the site of a new battery whose row names none, or null if that is unclear. */
    @Nullable
    Site site(Sites sites) {
        List<Site> all = get("site") != null ? List.of(sites.named(get("site"))) : sites.all();
        return all.size() == 1 ? all.get(0) : null;
    }

    /** Returns the chosen columns, counted from 0. */
    <F extends ListField> Map<F, Integer> chosenColumns(F[] fields) {
        InputCheck check = new InputCheck();
        Map<F, Integer> chosen = new HashMap<>();
        for (F field : fields) {
            String name = field.apiName() + "Column";
            Optional.ofNullable(get(name))
                    .ifPresent(typed -> chosen.put(
                            field,
                            typed.equals("none")
                                    ? InventoryFile.NO_COLUMN
                                    : check.wholeNumber(
                                                    name,
                                                    name,
                                                    check.typed(name, typed, FieldUnit.COUNT),
                                                    1,
                                                    MAX_COLUMN)
                                            - 1));
        }
        check.refuseIfAny();
        return chosen;
    }
}
