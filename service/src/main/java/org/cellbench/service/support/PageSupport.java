package org.cellbench.service.support;

import java.security.Principal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.servlet.ModelAndView;

/** What every page gets: the formats, who is signed in, and a page for a refusal. */
@ControllerAdvice
class PageSupport {
    private final Formats formats;

    PageSupport(Formats formats) {
        this.formats = formats;
    }

    @ModelAttribute
    void common(Model model, @Nullable Principal user) {
        model.addAttribute("fmt", formats).addAttribute("userName", user == null ? null : user.getName());
    }

    @ExceptionHandler
    ModelAndView refused(RefusedException refusal) {
        return new ModelAndView(
                "error",
                Map.of(
                        "explanation",
                        refusal.explanation(),
                        "status",
                        refusal.status().value()),
                refusal.status());
    }
}
