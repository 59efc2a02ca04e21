package org.cellbench.service.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import org.cellbench.protocol.Secret;
import org.cellbench.service.support.Flash;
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
class AccountPages {
    private static final String BACK = "redirect:/account";

    private final Users users;
    private final Tokens tokens;

    private final PreferenceCookie cookie;

    AccountPages(Users users, Tokens tokens, PreferenceCookie cookie) {
        this.cookie = cookie;
        this.users = users;
        this.tokens = tokens;
    }

    @GetMapping("/login")
    String login() {
        return "login";
    }

    @GetMapping("/account")
    String account(Principal user, Model model) {
        model.addAttribute("tokens", tokens.of(user.getName()));
        return "account";
    }

    @PostMapping("/account/preferences")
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
    String changePassword(
            Principal user, @RequestParam String present, @RequestParam String wanted, RedirectAttributes flash) {
        return Flash.attempt(flash, BACK, () -> {
            users.changePassword(user.getName(), present, wanted);
            return Words.of("account.yourPasswordIsChanged");
        });
    }

    /** Rendered at once, not after a redirect, so that the token is never stored in the session. */
    @PostMapping("/account/tokens")
    String createToken(Principal user, @RequestParam String label, Model model) {
        String token = Secret.generate();
        tokens.grantToUser(user.getName(), label, token);
        model.addAttribute("secret", token);
        return account(user, model);
    }

    @PostMapping("/account/tokens/{id}/revoke")
    String revokeToken(Principal user, @PathVariable long id, RedirectAttributes flash) {
        return Flash.attempt(flash, BACK, () -> {
            tokens.revoke(user.getName(), id);
            return Words.of("account.tokenIsRevoked");
        });
    }
}
