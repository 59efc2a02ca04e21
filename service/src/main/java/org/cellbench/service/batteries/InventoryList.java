package org.cellbench.service.batteries;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Lists the inventory. The headings are the API's names in every language, so an export imports again. */
@Component
@RequiresRole(Role.VIEWER)
record InventoryList(JdbcClient jdbc, Batteries batteries, Sites sites) implements ListDefinition<Battery> {
    @Override
    public String name() {
        return "batteries";
    }

    @Override
    public List<Column<Battery>> columns() {
        return List.of(
                Column.text("tag", "tag", Battery::tag).sortedByNonNull("b.tag_key"),
                column("site", "s.code", each -> Cell.text(each.site().code())),
                column(
                        "chemistry",
                        "b.chemistry",
                        each -> Cell.text(each.rating().chemistry().code())),
                column("cells", "b.cells", each -> Cell.exact(each.rating().cells())),
                column("ratedAh", "b.rated_ah", each -> Cell.exact(each.rating().statedAh())),
                column(
                        "ratedCca",
                        "b.rated_cca",
                        each -> Cell.exact(each.rating().ratedCca())),
                column(
                        "ccaStandard",
                        "b.cca_standard",
                        each -> Cell.text(Objects.toString(each.rating().ccaStandard(), null))),
                column("notes", "b.notes", each -> Cell.text(each.notes())),
                column("make", "b.make", each -> Cell.text(each.make())),
                column("model", "b.model_key", each -> Cell.text(each.model())),
                column("asset", "a.name", each -> Cell.text(each.assetName())),
                column("installedOn", "b.installed_on", each -> Cell.day(each.installedOn())),
                column("warrantyMonths", "b.warranty_months", each -> Cell.exact(each.warrantyMonths())),
                column(
                        "retiredOn",
                        "b.retired_on",
                        each -> Cell.day(retirement(each).map(Retirement::on).orElse(null))),
                column(
                        "retiredBecause",
                        "b.retired_because",
                        each -> Cell.text(
                                retirement(each).map(Retirement::because).orElse(null))),
                column("simulated", "b.simulated", each -> Cell.text(String.valueOf(each.simulated()))),
                column(
                        "ratedHours",
                        "b.rated_hours",
                        each -> Cell.exact(each.rating().ratedHours())),
                column(
                        "endVoltsPerCell",
                        "b.end_volts_per_cell",
                        each -> Cell.exact(each.rating().endVoltsPerCell())),
                column(
                        "reserveMinutes",
                        "b.reserve_minutes",
                        each -> Cell.exact(each.rating().reserveMinutes())),
                column("status", "b.status", each -> Cell.text(each.status().wireName())),
                column("price", "b.price", each -> Cell.exact(each.price())));
    }

    private static Column<Battery> column(String name, String sql, Function<Battery, Cell> cell) {
        return Column.of(name, name, cell).sortedBy(sql);
    }

    private static Optional<Retirement> retirement(Battery battery) {
        return Optional.ofNullable(battery.retirement());
    }

    @Override
    public List<Filter> filters() {
        return List.of(sites.filter());
    }

    @Override
    public Rows<Battery> rows(ListQuery query) {
        return new ListSqlBuilder(
                        jdbc,
                        "battery b LEFT JOIN site s ON s.id = b.site_id LEFT JOIN asset a ON a.id = b.asset_id",
                        query)
                .searchingFolded("b.searched")
                .atSite("b.site_id", sites.idIn(query))
                .loadedRows("b.id", batteries::withIds, columns(), "b.tag_key");
    }
}
