package org.cellbench.service.forms;

import jakarta.servlet.http.HttpServletRequest;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * What was typed into a form that was not taken. On a page that has it in its model, {@link FormRefill} fills that form
 * in again. It may be stored in a session, so it holds no password.
 *
 * @param path where the form is sent
 * @param expired whether it was never looked at, since its session had ended
 */
public record KeptForm(String path, Map<String, List<String>> fields, boolean expired) implements Serializable {
    /** Its name in a model. */
    public static final String ATTRIBUTE = "keptForm";

    /** Any field of these may hold a password, if only by a slip. */
    private static final Pattern FORMS_OF_PASSWORDS = Pattern.compile("/login|.*/password");

    private static final Pattern UNKEPT_FIELDS = Pattern.compile("(?is)_.*|.*(password|secret|token).*");

    public static KeptForm of(HttpServletRequest request, boolean expired) {
        Map<String, List<String>> fields = new HashMap<>();
        if (!FORMS_OF_PASSWORDS.matcher(request.getServletPath()).matches()) {
            request.getParameterMap().forEach((name, values) -> fields.put(name, List.of(values)));
            fields.keySet().removeIf(UNKEPT_FIELDS.asMatchPredicate());
        }
        return new KeptForm(request.getRequestURI(), fields, expired);
    }

    /** The form that the present request sent. */
    public static KeptForm refused() {
        return of(((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).getRequest(), false);
    }

    List<String> values(String name) {
        return fields.getOrDefault(name, List.of());
    }
}
