package org.cellbench.service.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import org.cellbench.protocol.Secret;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.words.Language;
import org.cellbench.service.words.PreferenceCookie;
import org.cellbench.service.words.Preferences;
import org.cellbench.service.words.Words;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@Needs(Role.VIEWER)
class AccountPages {
    private static final String BACK = "redirect:/account";

    private final Users users;
    private final Tokens tokens;
    private final Guesses guesses;
    private final Sites sites;
    private final OpenIdProvider provider;
    private final PreferenceCookie cookie;

    AccountPages(
            Users users,
            Tokens tokens,
            Guesses guesses,
            Sites sites,
            OpenIdProvider provider,
            PreferenceCookie cookie) {
        this.users = users;
        this.tokens = tokens;
        this.guesses = guesses;
        this.sites = sites;
        this.provider = provider;
        this.cookie = cookie;
    }

    @GetMapping("/login")
    String login(Model model) {
        model.addAttribute("singleSignOn", provider.isSet());
        return "login";
    }

    @GetMapping("/account")
    String account(Principal user, Model model) {
        model.addAttribute("tokens", tokens.of(user.getName()))
                .addAttribute("user", users.require(user.getName()))
                .addAttribute("siteNames", sites.namesInSight());
        return "account";
    }

    @PostMapping("/account/preferences")
    @Needs(Role.VIEWER)
    String choosePreferences(
            @RequestParam Language language,
            @RequestParam boolean fahrenheit,
            @RequestParam Preferences.Theme theme,
            HttpServletRequest request,
            HttpServletResponse response,
            RedirectAttributes flash) {
        Preferences wanted = new Preferences(language, fahrenheit, theme);
        return wanted.applyTo(() -> Flash.save(flash, BACK, () -> cookie.setLocaleContext(request, response, wanted)));
    }

    @PostMapping("/account/password")
    @Needs(Role.VIEWER)
    String changePassword(
            Principal user,
            @RequestParam String present,
            @RequestParam String wanted,
            HttpServletRequest request,
            RedirectAttributes flash) {
        return Flash.attempt(flash, BACK, () -> {
            if (!guesses.begin(user.getName(), request.getRemoteAddr())) {
                throw RefusedException.tooMany(Words.of("access.tooManyWrongPasswords"));
            }
            users.changeOwnPassword(present, wanted, request.getSession().getId());
            return Words.of("account.yourPasswordIsChanged");
        });
    }

    /** Rendered at once, not after a redirect, so that the token is never stored in the session. */
    @PostMapping("/account/tokens")
    @Needs(Role.VIEWER)
    String createToken(Principal user, @RequestParam String label, Model model) {
        String token = Secret.generate();
        tokens.grantToUser(user.getName(), label, token);
        model.addAttribute("secret", token);
        return account(user, model);
    }

    @PostMapping("/account/tokens/{id}/revoke")
    @Needs(Role.VIEWER)
    String revokeToken(Principal user, @PathVariable long id, RedirectAttributes flash) {
        return Flash.attempt(flash, BACK, () -> {
            tokens.revoke(user.getName(), id);
            return Words.of("account.tokenIsRevoked");
        });
    }
}
