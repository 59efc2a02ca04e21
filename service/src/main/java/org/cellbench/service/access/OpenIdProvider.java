package org.cellbench.service.access;

import java.util.Optional;
import org.cellbench.service.web.PublicAddress;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** The provider that {@code cellbench.oidc.*} names. It is first contacted when someone signs in. */
@Component
class OpenIdProvider {
    static final String REGISTRATION = "sso";
    private static final String EMAIL = "email";

    private final OidcProperties settings;
    private final String redirectUri;
    private final SingletonSupplier<ClientRegistration> registration = SingletonSupplier.of(this::discover);

    OpenIdProvider(OidcProperties settings, PublicAddress address) {
        this.settings = settings;
        redirectUri = address.configured().orElse("{baseUrl}") + "/login/oauth2/code/" + REGISTRATION;
    }

    boolean isSet() {
        return !settings.issuer().isEmpty();
    }

    @Nullable
    ClientRegistration registration(String id) {
        return id.equals(REGISTRATION) ? registration.obtain() : null;
    }

    /** Returns nothing for an e-mail address that the provider has not verified, since anyone could type it. */
    Optional<String> userNameOf(OidcUser person) {
        return Optional.ofNullable(person.getClaimAsString(settings.nameClaim()))
                .filter(unused ->
                        !settings.nameClaim().equals(EMAIL) || Boolean.TRUE.equals(person.getEmailVerified()));
    }

    private ClientRegistration discover() {
        return ClientRegistrations.fromOidcIssuerLocation(settings.issuer())
                .registrationId(REGISTRATION)
                .clientId(settings.clientId())
                .clientSecret(settings.clientSecret())
                .scope("openid", "profile", EMAIL)
                .redirectUri(redirectUri)
                .build();
    }
}
