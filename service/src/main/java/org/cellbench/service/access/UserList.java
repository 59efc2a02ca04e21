package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Component;

/** The people who can sign in, each with a link to their page. */
@Component
@RequiresRole(Role.ADMINISTRATOR)
record UserList(Users users, Sites sites) implements ListDefinition<Users.Summary> {
    @Override
    public String name() {
        return "users";
    }

    @Override
    public List<Column<Users.Summary>> columns() {
        Map<String, String> siteNames = sites.filter().options();
        return List.of(
                Column.of(
                        "name",
                        "label.userName",
                        user -> Cell.text(user.name())
                                .linkedTo(
                                        user.name().equals(Caller.current().name())
                                                ? "/account"
                                                : "/setup/users/" + URLEncoder.encode(user.name(), UTF_8))),
                Column.text("role", "label.role", user -> Messages.of("role." + user.role())),
                Column.text(
                        "sites",
                        "label.sites",
                        user -> user.allSites()
                                ? Messages.of("label.allSites")
                                : user.sites().stream().map(siteNames::get).collect(Collectors.joining(", "))),
                Column.<Users.Summary>text(
                                "signIn",
                                "user.column.signIn",
                                user -> Messages.of(user.singleSignOn() ? "signIn.sso" : "label.password"))
                        .notOnPhones());
    }

    @Override
    public Rows<Users.Summary> rows(ListQuery query) {
        return new InMemoryRows<>(users.all(), columns(), query);
    }
}
