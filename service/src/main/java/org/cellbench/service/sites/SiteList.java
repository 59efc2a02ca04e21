package org.cellbench.service.sites;

import java.util.List;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Component;

/** The sites, each with a link to its form. */
@Component
@RequiresRole(Role.VIEWER)
record SiteList(Sites sites) implements ListDefinition<Site> {
    @Override
    public String name() {
        return "sites";
    }

    @Override
    public List<Column<Site>> columns() {
        return List.of(
                Column.of(
                        "name",
                        "label.name",
                        site -> Cell.text(site.name())
                                .linkedTo("/setup/sites/" + site.code())
                                .markedSimulated(site.simulated())),
                Column.text("code", "site.column.code", Site::code),
                Column.text("timeZone", "label.timeZone", site -> site.zone().getId()),
                Column.simulated(Site::simulated));
    }

    @Override
    public Rows<Site> rows(ListQuery query) {
        return new InMemoryRows<>(sites.all(), columns(), query);
    }
}
