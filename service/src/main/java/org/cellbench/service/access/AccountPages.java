package org.cellbench.service.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.cellbench.protocol.Secret;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Language;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.PreferenceCookieResolver;
import org.cellbench.service.messages.Preferences;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequiresRole(Role.VIEWER)
record AccountPages(
        Users users,
        ApiTokens tokens,
        SignInThrottle throttle,
        Sites sites,
        OpenIdProvider provider,
        PreferenceCookieResolver cookie,
        NewSecretForms secrets) {
    private static final String BACK = "redirect:/account";

    @GetMapping("/login")
    String login(Model model) {
        model.addAttribute("singleSignOn", provider.isSet());
        return "login";
    }

    @GetMapping("/account")
    String account(Model model) {
        model.addAttribute("tokens", tokens.of(Caller.current().name()))
                .addAttribute("user", users.require(Caller.current().name()))
                .addAttribute("siteNames", sites.visibleNames());
        return "account";
    }

    @PostMapping("/account/preferences")
    @RequiresRole(Role.VIEWER)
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
    @RequiresRole(Role.VIEWER)
    String changePassword(
            @RequestParam String present,
            @RequestParam String wanted,
            @RequestParam(required = false) @Nullable String again,
            HttpServletRequest request,
            RedirectAttributes flash) {
        return Flash.attempt(flash, BACK, () -> {
            // The new password is checked first, so that a mistake in it does not count as a guess.
            Passwords.check(wanted);
            if (again != null && !again.equals(wanted)) {
                throw RefusedException.invalid("again", "password.error.mismatch");
            } else if (!throttle.beginChange(Caller.current().name(), request.getRemoteAddr())) {
                throw RefusedException.tooMany("signIn.error.throttled");
            }
            users.changeOwnPassword(present, wanted, request.getSession().getId());
            return Messages.of("password.change.done");
        });
    }

    @PostMapping("/account/tokens")
    @RequiresRole(Role.VIEWER)
    String createToken(@RequestParam String label, Model model) {
        secrets.show(model, Secret.generate(), token -> {
            tokens.grantToUser(Caller.current().name(), label, token);
            return Messages.of("token.secret.title");
        });
        return account(model);
    }

    @PostMapping("/account/tokens/{id}/revoke")
    @RequiresRole(Role.VIEWER)
    String revokeToken(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(
                flash,
                BACK,
                "token.revoke.done",
                () -> tokens.revoke(Caller.current().name(), id));
    }
}
