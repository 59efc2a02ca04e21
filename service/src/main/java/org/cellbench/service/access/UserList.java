package org.cellbench.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import org.cellbench.service.lists.Catalogue;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.HeldRows;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.words.Words;
import org.springframework.stereotype.Component;

/** The people who can sign in. */
@Component
class UserList implements Catalogue<String> {
    private final Users users;

    UserList(Users users) {
        this.users = users;
    }

    @Override
    public String name() {
        return "users";
    }

    @Override
    public List<Column<String>> columns() {
        return List.of(
                Column.text("name", "common.userName", name -> name),
                Column.buttons(name -> Cell.buttons(
                        new Cell.Action(
                                Words.of("common.newPassword"),
                                path(name) + "/password",
                                Words.of("common.oldOneStopsWorking")),
                        new Cell.Action(
                                Words.of("common.remove"),
                                path(name) + "/remove",
                                Words.of("account.theirSignInAndTheir")))));
    }

    private static String path(String name) {
        return "/setup/users/" + URLEncoder.encode(name, UTF_8);
    }

    @Override
    public Rows<String> rows(ListQuery query) {
        return new HeldRows<>(users.names(), columns(), query);
    }
}
