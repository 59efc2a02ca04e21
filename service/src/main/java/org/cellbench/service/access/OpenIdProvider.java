package org.cellbench.service.access;

import java.util.Optional;
import java.util.regex.Pattern;
import org.cellbench.service.web.BadSettingException;
import org.cellbench.service.web.PublicAddress;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** The provider that {@code cellbench.oidc.*} names, if it names one. It is first asked when someone signs in. */
@Component
class OpenIdProvider {
    private static final String REGISTRATION = "sso";
    private static final String EMAIL = "email";
    private static final Pattern SAFE_ISSUER =
            Pattern.compile("https://\\S+|http://(localhost|127\\.0\\.0\\.1)(:\\d+)?(/\\S*)?");

    private final String issuer;
    private final String clientId;
    private final String clientSecret;
    private final String nameClaim;
    private final String redirectUri;
    private final SingletonSupplier<ClientRegistration> registration = SingletonSupplier.of(this::discover);

    OpenIdProvider(Environment settings, PublicAddress address) {
        issuer = settings.getProperty("cellbench.oidc.issuer", "").strip();
        clientId = settings.getProperty("cellbench.oidc.client-id", "").strip();
        clientSecret = settings.getProperty("cellbench.oidc.client-secret", "").strip();
        nameClaim = settings.getProperty("cellbench.oidc.name-claim", EMAIL).strip();
        redirectUri = address.configured().orElse("{baseUrl}") + "/login/oauth2/code/" + REGISTRATION;
        if (isSet() && !SAFE_ISSUER.matcher(issuer).matches()) {
            throw new BadSettingException("CELLBENCH_OIDC_ISSUER must be an https address");
        } else if (isSet() && (clientId.isEmpty() || clientSecret.isEmpty())) {
            throw new BadSettingException(
                    "CELLBENCH_OIDC_ISSUER is set, so CELLBENCH_OIDC_CLIENT_ID and CELLBENCH_OIDC_CLIENT_SECRET must be too");
        }
    }

    final boolean isSet() {
        return !issuer.isEmpty();
    }

    @Nullable
    ClientRegistration registration(String id) {
        return id.equals(REGISTRATION) ? registration.obtain() : null;
    }

    /** Empty for an e-mail address that the provider has not verified: anyone could have typed it. */
    Optional<String> userNameOf(OidcUser person) {
        return Optional.ofNullable(person.getClaimAsString(nameClaim))
                .filter(unused -> !nameClaim.equals(EMAIL) || Boolean.TRUE.equals(person.getEmailVerified()));
    }

    private ClientRegistration discover() {
        return ClientRegistrations.fromOidcIssuerLocation(issuer)
                .registrationId(REGISTRATION)
                .clientId(clientId)
                .clientSecret(clientSecret)
                .scope("openid", "profile", EMAIL)
                .redirectUri(redirectUri)
                .build();
    }
}
