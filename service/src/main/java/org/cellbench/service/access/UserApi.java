package org.cellbench.service.access;

import java.security.Principal;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.support.Listing;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/users")
class UserApi {
    record UserJson(@Nullable String name) {}

    record UserLogin(String name, String password) {}

    private final Users users;
    private final UserList list;

    UserApi(Users users, UserList list) {
        this.users = users;
        this.list = list;
    }

    @GetMapping
    @Listed(UserList.class)
    Listing<UserJson> listUsers(ListQuery query) {
        return list.listing(query).map(UserJson::new);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    UserLogin addUser(@RequestBody UserJson input) {
        String password = Users.newPassword();
        return new UserLogin(users.add(input.name(), password), password);
    }

    @PostMapping("/{name}/password")
    UserLogin resetUserPassword(@PathVariable String name, Principal user) {
        String password = Users.newPassword();
        return new UserLogin(users.resetPassword(name, password, user.getName()), password);
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeUser(@PathVariable String name, Principal user) {
        users.remove(name, user.getName());
    }
}
