package org.cellbench.service.access;

import org.cellbench.service.web.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The OpenID Connect provider for single sign-on. With no issuer, there is no single sign-on. */
@ConfigurationProperties("cellbench.oidc")
record OidcProperties(
        @DefaultValue("") String issuer,
        @DefaultValue("") String clientId,
        @DefaultValue("") String clientSecret,
        @DefaultValue("email") String nameClaim) {
    OidcProperties {
        issuer = issuer.strip();
        clientId = clientId.strip();
        clientSecret = clientSecret.strip();
        nameClaim = nameClaim.strip();
        if (!issuer.matches("|https://\\S+|http://(localhost|127\\.0\\.0\\.1)(:\\d+)?(/\\S*)?")) {
            throw new BadSettingException("CELLBENCH_OIDC_ISSUER must be an https address");
        } else if (!issuer.isEmpty() && (clientId.isEmpty() || clientSecret.isEmpty())) {
            throw new BadSettingException(
                    "CELLBENCH_OIDC_ISSUER is set, so CELLBENCH_OIDC_CLIENT_ID and CELLBENCH_OIDC_CLIENT_SECRET must be too");
        }
    }

    @Override
    public String toString() {
        return issuer;
    }
}
