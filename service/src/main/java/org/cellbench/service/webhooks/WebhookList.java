package org.cellbench.service.webhooks;

import static java.util.Objects.requireNonNullElse;

import java.time.ZoneId;
import java.util.List;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Component;

@Component
@RequiresRole(Role.ADMINISTRATOR)
record WebhookList(Webhooks webhooks, Sites sites) implements ListDefinition<Webhook> {
    @Override
    public String name() {
        return "webhooks";
    }

    @Override
    public List<Column<Webhook>> columns() {
        ZoneId zone = sites.homeZone();
        return List.of(
                Column.of("name", "label.name", each -> Cell.text(each.name()).linkedTo(each.path())),
                Column.of("state", "label.state", each -> each.status(zone)),
                Column.<Webhook>text("host", "webhook.column.host", Webhook::host)
                        .notOnPhones(),
                Column.<Webhook>text(
                                "site",
                                "label.site",
                                each -> requireNonNullElse(each.siteName(), Messages.of("label.allSites")))
                        .notOnPhones());
    }

    @Override
    public Rows<Webhook> rows(ListQuery query) {
        return new InMemoryRows<>(webhooks.all(), columns(), query);
    }
}
