package org.cellbench.service.access;

import static org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher.pathPattern;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletResponse;
import org.cellbench.protocol.Uplink;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.HeadersConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatchers;
import org.springframework.session.jdbc.PostgreSqlJdbcIndexedSessionRepositoryCustomizer;

/** Decides who gets in at all. Each route's {@code @RequiresRole} decides what a user may do. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {
    static final String USER = "ROLE_USER";
    static final String EDGE = "ROLE_EDGE";
    static final String FEED = "ROLE_FEED";
    static final String EVERY_SITE = "EVERY_SITE";
    static final RequestMatcher ASSETS = RequestMatchers.anyOf(pathPattern("/assets/**"), pathPattern("/webjars/**"));

    private static final String CONTENT_POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'";

    /** The API accepts only tokens and ignores cookies, so it needs no CSRF protection. */
    @Bean
    @Order(1)
    SecurityFilterChain api(HttpSecurity http, ApiTokens tokens) {
        return http.securityMatcher("/api/**", "/actuator/**")
                .csrf(csrf -> csrf.disable())
                .logout(logout -> logout.disable())
                .sessionManagement(session -> session.sessionCreationPolicy(SessionCreationPolicy.STATELESS)
                        // Otherwise each call would count as a sign-in, and renew the session of any cookie sent with
                        // it.
                        .sessionFixation(fixation -> fixation.none()))
                .addFilterBefore(new BearerTokenFilter(tokens), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(routes -> routes.dispatcherTypeMatchers(DispatcherType.ASYNC)
                        .permitAll()
                        .requestMatchers("/actuator/health/**")
                        .permitAll()
                        .requestMatchers("/actuator/**")
                        .hasAuthority(EVERY_SITE)
                        .requestMatchers(Uplink.ROOT + "/**")
                        .hasAuthority(EDGE)
                        .requestMatchers(HttpMethod.POST, "/api/v1/assets/*/voltages")
                        .hasAnyAuthority(USER, FEED)
                        .anyRequest()
                        .hasAuthority(USER))
                .exceptionHandling(errors -> errors.authenticationEntryPoint((request, response, cause) -> {
                    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
                    response.sendError(HttpServletResponse.SC_UNAUTHORIZED);
                }))
                .headers(SecurityConfiguration::addHeaders)
                .build();
    }

    @Bean
    @Order(2)
    SecurityFilterChain pages(
            HttpSecurity http,
            Accounts accounts,
            PasswordSignIn passwords,
            SingleSignOn singleSignOn,
            ExpiredFormHandler expiredForms) {
        singleSignOn.addTo(http, expiredForms);
        return http.addFilterBefore(new SessionCallerFilter(accounts), CsrfFilter.class)
                .csrf(csrf -> csrf.csrfTokenRepository(new SignInCookies()))
                .requestCache(cache -> cache.requestCache(SignInCookies.wantedPage()))
                .authorizeHttpRequests(
                        routes -> routes.dispatcherTypeMatchers(DispatcherType.ASYNC, DispatcherType.ERROR)
                                .permitAll()
                                .requestMatchers(pathPattern("/login"), ASSETS)
                                .permitAll()
                                .anyRequest()
                                .hasAuthority(USER))
                .formLogin(login ->
                        login.loginPage("/login").failureHandler(passwords).successHandler(expiredForms))
                .exceptionHandling(errors -> errors.accessDeniedHandler(expiredForms))
                .headers(SecurityConfiguration::addHeaders)
                .build();
    }

    /** Two requests of one session, as from two tabs, may each add the same attribute to it. */
    @Bean
    PostgreSqlJdbcIndexedSessionRepositoryCustomizer sessionUpserts() {
        return new PostgreSqlJdbcIndexedSessionRepositoryCustomizer();
    }

    private static void addHeaders(HeadersConfigurer<HttpSecurity> headers) {
        headers.contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_POLICY))
                .httpStrictTransportSecurity(policy -> policy.includeSubDomains(false))
                .referrerPolicy(policy -> policy.policy(ReferrerPolicyHeaderWriter.ReferrerPolicy.SAME_ORIGIN));
    }

    /** Tags may hold these characters. Routes are matched segment by segment, so an escaped one stays inside its tag. */
    @Bean
    HttpFirewall firewall() {
        StrictHttpFirewall firewall = new StrictHttpFirewall();
        firewall.setAllowUrlEncodedSlash(true);
        firewall.setAllowUrlEncodedDoubleSlash(true);
        firewall.setAllowUrlEncodedPercent(true);
        firewall.setAllowBackSlash(true);
        firewall.setAllowSemicolon(true);
        firewall.setAllowUrlEncodedLineSeparator(true);
        firewall.setAllowUrlEncodedParagraphSeparator(true);
        return firewall;
    }
}
