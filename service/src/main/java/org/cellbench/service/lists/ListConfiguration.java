package org.cellbench.service.lists;

import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.OperationCustomizer;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Passes a {@link ListQuery} to routes, and describes its parameters to OpenAPI. */
@Configuration(proxyBeanMethods = false)
class ListConfiguration implements WebMvcConfigurer, HandlerMethodArgumentResolver {
    @Override
    public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
        resolvers.add(this);
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.getParameterType() == ListQuery.class;
    }

    @Override
    public ListQuery resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer container,
            NativeWebRequest request,
            @Nullable WebDataBinderFactory binders) {
        Map<String, String> first = new HashMap<>();
        request.getParameterMap().forEach((name, values) -> first.put(name, values[0]));
        return new ListQuery(first);
    }

    @Bean
    OperationCustomizer listParameters(ApplicationContext context) {
        SpringDocUtils.getConfig().addRequestWrapperToIgnore(ListQuery.class);
        return (operation, handler) -> {
            Listed listed = handler.getMethodAnnotation(Listed.class);
            if (listed != null) {
                describe(
                        operation,
                        context.getBean(listed.value()),
                        handler.getMethod().getReturnType() == Listing.class);
            }
            return operation;
        };
    }

    private static void describe(Operation operation, ListDefinition<?> definition, boolean paged) {
        BiConsumer<String, String> add = (name, description) -> operation.addParametersItem(
                new QueryParameter().name(name).description(description).schema(new StringSchema()));
        add.accept(ListQuery.SEARCH, "Words that a row must all hold, in any case and with or without accents");
        definition
                .filters()
                .forEach(filter -> add.accept(
                        filter.name(),
                        filter.kind() == Filter.Kind.DATE
                                ? "A date, such as 2026-03-25"
                                : String.join(", ", filter.options().keySet())));
        add.accept(ListQuery.SORT, "A column's name, with - before it to descend");
        if (paged) {
            add.accept(ListQuery.CURSOR, "The next of the page before");
            add.accept(ListQuery.LIMIT, "Rows in a page");
        }
    }
}
