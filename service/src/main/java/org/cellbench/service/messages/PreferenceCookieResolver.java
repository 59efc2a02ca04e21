package org.cellbench.service.messages;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.LocaleContextResolver;
import org.springframework.web.util.WebUtils;

/** Keeps the preferences in a cookie, so that a shared tablet keeps its language whoever is signed in. */
@Component("localeResolver")
public class PreferenceCookieResolver implements LocaleContextResolver {
    private static final String NAME = "cellbench-preferences";
    /** Browsers allow no longer life. */
    private static final Duration LIFE = Duration.ofDays(400);

    @Override
    public Preferences resolveLocaleContext(HttpServletRequest request) {
        Cookie cookie = WebUtils.getCookie(request, NAME);
        List<String> chosen =
                cookie == null ? List.of() : List.of(cookie.getValue().split("\\.", -1));
        return new Preferences(
                named(chosen, Language.values()).orElseGet(() -> accepted(request)),
                chosen.contains("F"),
                named(chosen, Preferences.Theme.values()).orElse(Preferences.Theme.AUTO));
    }

    private static <E extends Enum<E>> Optional<E> named(List<String> names, E[] choices) {
        return Stream.of(choices).filter(each -> names.contains(each.name())).findFirst();
    }

    private static Language accepted(HttpServletRequest request) {
        // With no header, the container would answer with this computer's own locale.
        return request.getHeader(HttpHeaders.ACCEPT_LANGUAGE) == null
                ? Language.ENGLISH
                : Collections.list(request.getLocales()).stream()
                        .flatMap(locale -> Language.of(locale).stream())
                        .findFirst()
                        .orElse(Language.ENGLISH);
    }

    @Override
    public void setLocaleContext(
            HttpServletRequest request, @Nullable HttpServletResponse response, @Nullable LocaleContext context) {
        if (response != null && context instanceof Preferences wanted) {
            String value = String.join(
                    ".",
                    wanted.language().name(),
                    wanted.fahrenheit() ? "F" : "C",
                    wanted.theme().name());
            response.addHeader(
                    HttpHeaders.SET_COOKIE,
                    ResponseCookie.from(NAME, value)
                            .path("/")
                            .maxAge(LIFE)
                            .httpOnly(true)
                            .secure(request.isSecure())
                            .sameSite("Lax")
                            .build()
                            .toString());
        }
    }
}
