package org.cellbench.service.support;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.cellbench.service.words.Words;
import org.springframework.ui.Model;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** Post-redirect-get: the next page says how it went. */
public final class Flash {
    public static final String NOTICE = "notice";
    public static final String PROBLEM = "problem";

    private Flash() {}

    /** Puts a new secret to use, and shows it under the name that {@code use} returns, or shows the refusal. */
    public static void showSecret(Model model, String secret, UnaryOperator<String> use) {
        try {
            model.addAttribute("secretName", use.apply(secret)).addAttribute("secret", secret);
        } catch (RefusedException e) {
            model.addAttribute(PROBLEM, e.explanation());
        }
    }

    public static String save(RedirectAttributes flash, String nextView, Runnable action) {
        return attempt(flash, nextView, () -> {
            action.run();
            return Words.of("common.saved");
        });
    }

    /** Runs an action that returns its own notice; a refusal becomes the problem instead. */
    public static String attempt(RedirectAttributes flash, String nextView, Supplier<String> action) {
        try {
            flash.addFlashAttribute(NOTICE, action.get());
        } catch (RuntimeException e) {
            flash.addFlashAttribute(
                    PROBLEM, LockWaits.refusalIn(e).orElseThrow(() -> e).explanation());
        }
        return nextView;
    }
}
