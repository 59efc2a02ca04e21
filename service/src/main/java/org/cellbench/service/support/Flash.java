package org.cellbench.service.support;

import java.util.function.Supplier;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** Post-redirect-get: the next page says how it went. */
public final class Flash {
    public static final String NOTICE = "notice";
    public static final String PROBLEM = "problem";

    private Flash() {}

    /** Runs an action that returns its own notice; a refusal becomes the problem instead. */
    public static String attempt(RedirectAttributes flash, String nextView, Supplier<String> action) {
        try {
            flash.addFlashAttribute(NOTICE, action.get());
        } catch (RefusedException e) {
            flash.addFlashAttribute(PROBLEM, e.explanation());
        }
        return nextView;
    }
}
