package org.cellbench.service.roles;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Holds each route to its {@link RequiresRole}. */
@Configuration(proxyBeanMethods = false)
class RoleInterceptor implements WebMvcConfigurer, HandlerInterceptor {
    private static final String OWN_PACKAGE = "org.cellbench.";
    private static final String SIGN_IN = "/login";

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        // Last, so that a refusal's page has what the others give it.
        registry.addInterceptor(this).order(Ordered.LOWEST_PRECEDENCE);
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        Caller caller = Caller.current();
        caller.attachTo(request);
        // The filter chains decide on the sign-in page, the edge agent's routes, and a library's.
        if (request.getDispatcherType() == DispatcherType.REQUEST
                && handler instanceof HandlerMethod route
                && route.getBeanType().getName().startsWith(OWN_PACKAGE)
                && !request.getServletPath().equals(SIGN_IN)
                && !(caller.equals(Caller.SERVICE) && request.getServletPath().startsWith(Uplink.ROOT + "/"))) {
            caller.require(needsOf(route, request.getMethod())
                    .orElseThrow(() -> RefusedException.forbidden(Messages.of("common.thereIsNoSuch"))));
        }
        return true;
    }

    private static Optional<RequiresRole> needsOf(HandlerMethod route, String method) {
        boolean reads = method.equals("GET") || method.equals("HEAD");
        return Optional.ofNullable(route.getMethodAnnotation(RequiresRole.class))
                .or(() -> Optional.ofNullable(route.getBeanType().getAnnotation(RequiresRole.class))
                        .filter(needs -> reads || needs.value() != Role.VIEWER));
    }
}
