package org.cellbench.service.setup;

import java.time.Clock;
import java.util.List;
import java.util.function.Predicate;
import org.cellbench.service.edges.Edge;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Component;

/** The edge agents that are enrolled, with their backlogs. */
@Component
@RequiresRole(Role.VIEWER)
record EdgeList(Edges edges, Sites sites, Formats formats, Clock clock) implements ListDefinition<Edge> {
    @Override
    public String name() {
        return "edges";
    }

    @Override
    public List<Column<Edge>> columns() {
        return List.of(
                Column.text("name", "label.name", Edge::name),
                Column.<Edge>text("site", "label.site", edge -> edge.site().name())
                        .notOnPhones(),
                Column.of("state", "label.state", this::state),
                Column.of("backlog", "edge.column.backlog", this::backlog),
                Column.buttons(edge ->
                        LoginButtons.of("/setup/edges/" + edge.id(), "token", "edge.renew.button", edge.revoked())));
    }

    private Cell state(Edge edge) {
        if (edge.revoked()) {
            return Cell.badge("bad", Messages.of("label.revoked"));
        } else if (!edge.isOnline(clock.instant())) {
            return Cell.badge("warn", formats.heard(edge.heardAt()));
        }
        return edge.spoolBlocked()
                ? Cell.badge("bad", Messages.of("alertKind.EDGE_FULL"))
                : Cell.badge("good", Messages.of("label.online"));
    }

    private Cell backlog(Edge edge) {
        if (!edge.isOnline(clock.instant())) {
            return Cell.EMPTY;
        }
        return Cell.exact(edge.backlogMessages())
                .noted(
                        edge.backlogMessages() == 0
                                ? null
                                : Messages.of("edge.backlog.oldest", Formats.duration(edge.backlogAgeMs() / 1000.0)));
    }

    @Override
    public List<Filter> filters() {
        return List.of(sites.filter());
    }

    @Override
    public Rows<Edge> rows(ListQuery query) {
        Predicate<Site> wanted = sites.allowedBy(query);
        return new InMemoryRows<>(
                edges.all().stream().filter(edge -> wanted.test(edge.site())).toList(), columns(), query);
    }
}
