package org.cellbench.service.web;

import jakarta.persistence.PersistenceException;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamConstraintsException;

/** The API's errors, as RFC 9457 problems. */
@RestControllerAdvice(annotations = RestController.class)
@Order(0)
class ApiExceptionHandler extends ResponseEntityExceptionHandler {
    @ExceptionHandler
    ProblemDetail refused(RefusedException refusal) {
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(refusal.status(), refusal.explanation());
        if (!refusal.byField().isEmpty()) {
            problem.setProperty("errors", refusal.byField());
        }
        return problem;
    }

    @ExceptionHandler({DataAccessException.class, PersistenceException.class, TransactionException.class})
    ProblemDetail databaseFailed(RuntimeException failure) {
        if (DatabaseErrors.isLockTimeout(failure)) {
            return refused(DatabaseErrors.refusalIn(failure).orElseThrow());
        } else if (!DatabaseErrors.isOutage(failure)) {
            throw failure;
        }
        return ProblemDetail.forStatusAndDetail(HttpStatus.SERVICE_UNAVAILABLE, Messages.of("error.databaseAway"));
    }

    @Override
    protected @Nullable ResponseEntity<Object> handleHttpMessageNotReadable(
            HttpMessageNotReadableException error, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        if (error.getMostSpecificCause() instanceof StreamConstraintsException) {
            return ResponseEntity.status(HttpStatus.CONTENT_TOO_LARGE)
                    .body(ProblemDetail.forStatusAndDetail(
                            HttpStatus.CONTENT_TOO_LARGE, FallbackErrorController.bodyTooLarge()));
        }
        String detail = Messages.of("error.bodyNotObject");
        if (error.getCause() instanceof JacksonException json && !json.getPath().isEmpty()) {
            detail = Messages.of(
                    "error.jsonValue",
                    json.getPath().get(json.getPath().size() - 1).getPropertyName());
        }
        return ResponseEntity.badRequest().body(ProblemDetail.forStatusAndDetail(status, detail));
    }
}
