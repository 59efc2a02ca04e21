package org.cellbench.service.support;

import jakarta.persistence.PersistenceException;
import java.util.Map;
import org.springframework.dao.DataAccessException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.servlet.ModelAndView;

/** What every page gets: the formats, and a page for a refusal. */
@ControllerAdvice
class PageSupport {
    private final Formats formats;

    PageSupport(Formats formats) {
        this.formats = formats;
    }

    @ModelAttribute("fmt")
    Formats formats() {
        return formats;
    }

    @ExceptionHandler({DataAccessException.class, PersistenceException.class})
    ModelAndView heldUp(RuntimeException failure) {
        return refused(LockWaits.refusalIn(failure).orElseThrow(() -> failure));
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
