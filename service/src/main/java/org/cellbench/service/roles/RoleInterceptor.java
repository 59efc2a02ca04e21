package org.cellbench.service.roles;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.aopalliance.intercept.MethodInterceptor;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.input.RefusedException;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Enforces each route's {@link RequiresRole}, and applies {@link AllSites}. */
@Configuration(proxyBeanMethods = false)
class RoleInterceptor implements WebMvcConfigurer, HandlerInterceptor {
    private static final String OWN_PACKAGE = "org.cellbench.";
    private static final String SIGN_IN = "/login";

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        // This runs last, so that the page of a refusal has the attributes that other interceptors add.
        registry.addInterceptor(this).order(Ordered.LOWEST_PRECEDENCE);
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        Caller caller = Caller.current();
        caller.attachTo(request);
        // Spring Security alone guards the sign-in page, the edge agent's routes, and the routes of libraries.
        if (request.getDispatcherType() == DispatcherType.REQUEST
                && handler instanceof HandlerMethod route
                && route.getBeanType().getName().startsWith(OWN_PACKAGE)
                && !request.getServletPath().equals(SIGN_IN)
                && !(caller.equals(Caller.ALL_SITES) && request.getServletPath().startsWith(Uplink.ROOT + "/"))) {
            caller.require(requiredRole(route, request.getMethod())
                    .orElseThrow(() -> RefusedException.forbidden("error.pageNotFound")));
        }
        return true;
    }

    private static Optional<RequiresRole> requiredRole(HandlerMethod route, String method) {
        boolean reads = method.equals("GET") || method.equals("HEAD");
        return Optional.ofNullable(route.getMethodAnnotation(RequiresRole.class))
                .or(() -> Optional.ofNullable(route.getBeanType().getAnnotation(RequiresRole.class))
                        .filter(required -> reads || required.value() != Role.VIEWER));
    }

    @Bean
    @org.springframework.context.annotation.Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor allSitesAdvisor() {
        MethodInterceptor asAllSites = call -> {
            try (Caller.Scope unused = Caller.ALL_SITES.enter()) {
                return call.proceed();
            }
        };
        return new DefaultPointcutAdvisor(AnnotationMatchingPointcut.forMethodAnnotation(AllSites.class), asAllSites);
    }
}
