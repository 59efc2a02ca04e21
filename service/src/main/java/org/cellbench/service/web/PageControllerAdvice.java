package org.cellbench.service.web;

import jakarta.persistence.PersistenceException;
import java.util.Map;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Formats;
import org.springframework.dao.DataAccessException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.servlet.ModelAndView;

/** Gives every page the formats, and shows a refusal as a page. */
@ControllerAdvice
class PageControllerAdvice {
    private final Formats formats;

    PageControllerAdvice(Formats formats) {
        this.formats = formats;
    }

    @ModelAttribute("fmt")
    Formats formats() {
        return formats;
    }

    @ExceptionHandler({DataAccessException.class, PersistenceException.class})
    ModelAndView lockTimedOut(RuntimeException failure) {
        return refused(DatabaseErrors.refusalIn(failure).orElseThrow(() -> failure));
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
