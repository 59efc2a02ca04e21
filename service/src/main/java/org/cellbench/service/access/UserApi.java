package org.cellbench.service.access;

import java.util.List;
import org.cellbench.protocol.Secret;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/users")
@RequiresRole(Role.ADMINISTRATOR)
record UserApi(Users users, ApiTokens tokens, UserList list) {
    /** The role defaults to viewer. Without {@code sites} and {@code allSites}, the user sees all sites. */
    record NewUser(
            @Nullable String name,
            @Nullable String role,
            @Nullable List<@Nullable String> sites,
            @Nullable Boolean allSites,
            @Nullable Boolean singleSignOn) {}

    /** The password is null for single sign-on. */
    record UserLogin(String name, @Nullable String password) {}

    record NewToken(@Nullable String label) {}

    record TokenJson(long id, String token) {}

    @GetMapping
    @Listed(UserList.class)
    Listing<Users.Summary> listUsers(ListQuery query) {
        return list.listing(query);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    UserLogin addUser(@RequestBody NewUser input) {
        String password = Boolean.TRUE.equals(input.singleSignOn()) ? null : Passwords.generate();
        return new UserLogin(
                users.add(input.name(), new Users.Grant(input.role(), input.sites(), input.allSites()), password),
                password);
    }

    @PutMapping("/{name}")
    Users.Summary changeUser(@PathVariable String name, @RequestBody Users.Grant grant) {
        return users.change(name, grant);
    }

    @PostMapping("/{name}/password")
    UserLogin resetUserPassword(@PathVariable String name) {
        String password = Passwords.generate();
        return new UserLogin(users.resetPassword(name, password), password);
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeUser(@PathVariable String name) {
        users.remove(name);
    }

    @GetMapping("/{name}/tokens")
    Listing<ApiTokens.Summary> listTokens(@PathVariable String name) {
        return Listing.whole(tokens.of(users.require(name).name()));
    }

    @PostMapping("/{name}/tokens")
    @ResponseStatus(HttpStatus.CREATED)
    TokenJson addToken(@PathVariable String name, @RequestBody NewToken input) {
        String token = Secret.generate();
        return new TokenJson(tokens.grantToUser(users.require(name).name(), input.label(), token), token);
    }

    @DeleteMapping("/{name}/tokens/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void revokeToken(@PathVariable String name, @PathVariable long id) {
        tokens.revoke(users.require(name).name(), id);
    }
}
