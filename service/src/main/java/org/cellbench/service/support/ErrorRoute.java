package org.cellbench.service.support;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import org.cellbench.diagnostics.tables.TableFile;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/** Errors that no handler saw, such as an unknown route: a problem under /api, and a page elsewhere. */
@Controller
class ErrorRoute implements ErrorController {
    private static final String TOO_LARGE = "The file is larger than " + (TableFile.MAX_BYTES >> 20) + " MB; split it.";

    @RequestMapping("/error")
    Object error(HttpServletRequest request) {
        HttpStatus status = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
                ? requireNonNullElse(HttpStatus.resolve(code), HttpStatus.INTERNAL_SERVER_ERROR)
                : HttpStatus.NOT_FOUND;
        if (String.valueOf(request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI))
                .startsWith("/api/")) {
            return ResponseEntity.status(status)
                    .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                    .body(Map.of(
                            "status",
                            status.value(),
                            "title",
                            status.getReasonPhrase(),
                            "detail",
                            forPrograms(status)));
        }
        return new ModelAndView("error", Map.of("status", status.value(), "explanation", forPeople(status)), status);
    }

    private static String forPrograms(HttpStatus status) {
        return switch (status) {
            case UNAUTHORIZED -> "Send a valid token as \"Authorization: Bearer <token>\".";
            case FORBIDDEN -> "This token may not use this route.";
            case NOT_FOUND -> "There is no such route; /api/v1/openapi.json lists them.";
            case CONTENT_TOO_LARGE -> TOO_LARGE;
            case UNSUPPORTED_MEDIA_TYPE -> "Send the body as \"Content-Type: application/json\".";
            default -> status.getReasonPhrase() + ".";
        };
    }

    private static String forPeople(HttpStatus status) {
        if (status == HttpStatus.CONTENT_TOO_LARGE) {
            return TOO_LARGE;
        } else if (status == HttpStatus.FORBIDDEN) {
            return "This form has expired. Go back, reload the page and try again.";
        }
        return status.is4xxClientError()
                ? "There is no such page."
                : "Something went wrong in the service. Testers and edge agents keep their measurements meanwhile.";
    }
}
