package org.cellbench.service.standings;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.jspecify.annotations.Nullable;

/** The columns that every list of batteries has. */
public interface BatteryColumns {
    /** This selects the columns in a query from {@link StandingQueries}. */
    String SELECTED =
            "b.tag, (SELECT name FROM asset WHERE id = b.asset_id) AS asset, b.make, b.model, s.code AS site, s.name AS site_name, s.time_zone, f.simulated, f.tested_at";

    /** This selects the day of installation and the day on which the warranty ends. */
    String WARRANTY_DAYS =
            "b.installed_on, (b.installed_on + make_interval(months => b.warranty_months))::date AS warranty_until";

    String tag();

    @Nullable
    String asset();

    @Nullable
    String make();

    @Nullable
    String model();

    String siteName();

    ZoneId timeZone();

    boolean simulated();

    @Nullable
    Instant testedAt();

    static <T extends BatteryColumns> Column<T> tagColumn() {
        return Column.<T>of("tag", "label.battery", row -> Cell.battery(row.tag(), row.simulated()))
                .sortedByNonNull("f.tag_key");
    }

    /** Puts the shared columns around a list's own. */
    static <T extends BatteryColumns> List<Column<T>> around(List<Column<T>> own) {
        List<Column<T>> all = new ArrayList<>(List.of(tagColumn()));
        all.addAll(own);
        all.add(Column.<T>of("tested", "fleet.column.tested", row -> Cell.date(row.testedAt(), row.timeZone()))
                .notOnPhones()
                .sortedBy("f.tested_at"));
        all.add(Column.<T>text("asset", "label.asset", BatteryColumns::asset)
                .notOnPhones()
                .sortedBy("f.asset"));
        all.add(Column.<T>text("site", "label.site", BatteryColumns::siteName)
                .notOnPhones()
                .sortedBy("s.name"));
        all.add(Column.<T>text("make", "label.make", BatteryColumns::make)
                .inFilesOnly()
                .sortedBy("f.make"));
        all.add(Column.<T>text("model", "label.model", BatteryColumns::model)
                .inFilesOnly()
                .sortedBy("f.model_key"));
        all.add(Column.simulated(BatteryColumns::simulated));
        return all;
    }
}
