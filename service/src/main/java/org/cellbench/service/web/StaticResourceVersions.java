package org.cellbench.service.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.resource.ResourceUrlProvider;

/**
 * A static file's address holds a digest of its content, so a browser may cache it. In a rollout, a page may ask a
 * replica of the other release for a file. That replica redirects to its own version, which is not cached.
 */
@Configuration(proxyBeanMethods = false)
class StaticResourceVersions implements WebMvcConfigurer, HandlerInterceptor {
    private static final Pattern VERSIONED = Pattern.compile(
            "(?<folder>/assets|/webjars/[\\w.-]+)(?:/\\d[\\w.-]*)?(?<name>/[\\w./-]+)-[0-9a-f]{32}(?<type>\\.\\w+)");
    private static final String KEEP = "max-age=" + Duration.ofDays(365).toSeconds() + ", immutable";

    private final ObjectProvider<ResourceUrlProvider> addresses;

    StaticResourceVersions(ObjectProvider<ResourceUrlProvider> addresses) {
        this.addresses = addresses;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).addPathPatterns("/assets/**", "/webjars/**");
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws IOException {
        Matcher asked = VERSIONED.matcher(request.getRequestURI());
        if (!asked.matches()) {
            return true;
        }
        String plain = asked.group("folder") + asked.group("name") + asked.group("type");
        String own = addresses.getObject().getForLookupPath(plain);
        if (asked.group().equals(own)) {
            response.setHeader(HttpHeaders.CACHE_CONTROL, KEEP);
        } else if (own != null) {
            // The target has no digest, since the next request may reach the other release again.
            response.sendRedirect(plain);
            return false;
        }
        return true;
    }
}
