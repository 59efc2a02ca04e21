package org.cellbench.service.testing;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.cellbench.service.lists.ListDefinition;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** One of the routes that the service has mapped. */
public record Route(String method, String pattern) {
    public static List<Route> all() {
        return TestService.CONTEXT
                .getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .stream()
                .flatMap(mapping -> mapping.getPatternValues().stream()
                        .map(pattern -> new Route(
                                mapping.getMethodsCondition().getMethods().stream()
                                        .map(Enum::name)
                                        .findFirst()
                                        .orElse("GET"),
                                pattern)))
                .filter(route -> !route.pattern().equals("/error"))
                .sorted(Comparator.comparing(Route::pattern).thenComparing(Route::method))
                .toList();
    }

    public static List<String> lists() {
        return TestService.CONTEXT.getBeansOfType(ListDefinition.class).values().stream()
                .map(ListDefinition::name)
                .sorted()
                .toList();
    }

    /** With each list's export as a route of its own. */
    public static List<Route> allWithEachList() {
        return all().stream()
                .flatMap(route -> route.pattern().contains("{list}")
                        ? lists().stream()
                                .map(list -> new Route(
                                        route.method(), route.pattern().replace("{list}", list)))
                        : Stream.of(route))
                .toList();
    }

    @Override
    public String toString() {
        return method + " " + pattern;
    }
}
