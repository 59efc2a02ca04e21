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
 * What was typed into a form that was not accepted. {@link FormRefill} fills the form in again on any page that has
 * this in its model. It may be stored in a session, so it holds no password.
 *
 * @param path where the form is sent
 * @param expired whether the form was never processed, because its session had ended
 */
public record KeptForm(String path, Map<String, List<String>> fields, boolean expired) implements Serializable {
    /** This is the name of the model attribute. */
    public static final String ATTRIBUTE = "keptForm";

    /** Any field of these forms may hold a password, if only by mistake. */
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

    /** Returns the form that the current request sent. */
    public static KeptForm refused() {
        return of(((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).getRequest(), false);
    }

    List<String> values(String name) {
        return fields.getOrDefault(name, List.of());
    }
}
