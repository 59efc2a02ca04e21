package org.cellbench.service.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserRequest;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.web.DefaultOAuth2AuthorizationRequestResolver;
import org.springframework.security.oauth2.client.web.HttpSessionOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizationRequestRedirectFilter;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.oidc.OidcIdToken;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.web.authentication.AuthenticationSuccessHandler;
import org.springframework.stereotype.Component;

/** Signs in through OpenID Connect. The provider identifies a person, who must already be a user here. */
@Component
class SingleSignOn {
    private static final Logger LOG = LoggerFactory.getLogger(SingleSignOn.class);
    private static final String NOT_A_USER = "not_a_user";

    private final OpenIdProvider provider;
    private final Accounts accounts;
    private final AuditLog audit;
    private final Clock clock;
    private final AtomicLong warnedUnixS = new AtomicLong();
    private final OidcUserService people = new OidcUserService();

    SingleSignOn(OpenIdProvider provider, Accounts accounts, AuditLog audit, Clock clock) {
        this.clock = clock;
        this.provider = provider;
        this.accounts = accounts;
        this.audit = audit;
    }

    void addTo(HttpSecurity http, AuthenticationSuccessHandler afterwards) {
        if (provider.isSet()) {
            http.oauth2Login(login -> login.loginPage("/login")
                    .clientRegistrationRepository(provider::registration)
                    .authorizationEndpoint(start -> start.authorizationRequestRepository(new ProviderVisitCookie(
                            new DefaultOAuth2AuthorizationRequestResolver(provider::registration))))
                    .authorizedClientRepository(new HttpSessionOAuth2AuthorizedClientRepository())
                    .userInfoEndpoint(info -> info.oidcUserService(this::admit))
                    .successHandler(afterwards)
                    .failureHandler(this::refuse)
                    .withObjectPostProcessor(new ObjectPostProcessor<OAuth2AuthorizationRequestRedirectFilter>() {
                        @Override
                        public <F extends OAuth2AuthorizationRequestRedirectFilter> F postProcess(F filter) {
                            filter.setAuthenticationFailureHandler(SingleSignOn.this::refuse);
                            return filter;
                        }
                    }));
        }
    }

    /** A user stays bound to the first login that used the name, even if the provider reassigns that name. */
    private OidcUser admit(OidcUserRequest request) {
        OidcUser person = people.loadUser(request);
        Account user = provider.userNameOf(person)
                .flatMap(accounts::find)
                .filter(found -> accounts.bindToProvider(found.name(), person.getIssuer() + " " + person.getSubject()))
                .orElseThrow(() -> new OAuth2AuthenticationException(NOT_A_USER));
        audit.recordFor(user.name(), AuditAction.SIGNED_IN, user.auditTarget(), String.valueOf(person.getIssuer()));
        return new DefaultOidcUser(
                AuthorityUtils.createAuthorityList(SecurityConfiguration.USER),
                OidcIdToken.withTokenValue("not kept").subject(user.name()).build());
    }

    private void refuse(HttpServletRequest request, HttpServletResponse response, AuthenticationException failure)
            throws IOException {
        if (failure instanceof OAuth2AuthenticationException refusal
                && NOT_A_USER.equals(refusal.getError().getErrorCode())) {
            response.sendRedirect("/login?unknown");
        } else {
            // A stranger can make one fail at will, so only one in each second is a warning.
            long nowS = clock.instant().getEpochSecond();
            LOG.atLevel(warnedUnixS.getAndSet(nowS) == nowS ? Level.DEBUG : Level.WARN)
                    .log(
                            "A single sign-on failed, at the provider or on the way to it: {}",
                            String.valueOf(NestedExceptionUtils.getMostSpecificCause(failure)
                                            .getMessage())
                                    .replaceAll("\\p{Cc}", " "));
            response.sendRedirect("/login?provider");
        }
    }
}
