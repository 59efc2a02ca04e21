package org.cellbench.service.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.service.messages.Messages;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/** Answers errors that no handler saw, such as an unknown route, with a problem under /api and a page elsewhere. */
@Controller
class FallbackErrorController implements ErrorController {
    static String bodyTooLarge() {
        return Messages.of("error.bodyTooLarge", BodyLimitFilter.ORDINARY_BYTES >> 20);
    }

    private static String tooLarge(String path) {
        return BodyLimitFilter.takesUploads(path)
                ? Messages.of("upload.error.overLimit", (TableFile.MAX_BYTES >> 20))
                : bodyTooLarge();
    }

    @RequestMapping("/error")
    Object error(HttpServletRequest request) {
        HttpStatus status = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
                ? requireNonNullElse(HttpStatus.resolve(code), HttpStatus.INTERNAL_SERVER_ERROR)
                : HttpStatus.NOT_FOUND;
        String path = String.valueOf(request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI));
        if (path.startsWith("/api/") || path.startsWith("/actuator")) {
            return ResponseEntity.status(status)
                    .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                    .body(Map.of(
                            "status",
                            status.value(),
                            "title",
                            status.getReasonPhrase(),
                            "detail",
                            apiDetail(status, path)));
        }
        return new ModelAndView(
                "error", Map.of("status", status.value(), "explanation", forBrowser(status, path)), status);
    }

    private static String apiDetail(HttpStatus status, String path) {
        return switch (status) {
            case UNAUTHORIZED -> Messages.of("token.error.invalid");
            case FORBIDDEN -> Messages.of("token.error.forbidden");
            case NOT_FOUND -> Messages.of("error.routeNotFound");
            case CONTENT_TOO_LARGE -> tooLarge(path);
            case SERVICE_UNAVAILABLE -> Messages.of("error.databaseAway");
            case UNSUPPORTED_MEDIA_TYPE -> Messages.of("error.contentType");
            default -> status.getReasonPhrase() + ".";
        };
    }

    private static String forBrowser(HttpStatus status, String path) {
        if (status == HttpStatus.CONTENT_TOO_LARGE) {
            return tooLarge(path);
        } else if (status == HttpStatus.FORBIDDEN) {
            return Messages.of("error.formExpired");
        } else if (status == HttpStatus.TOO_MANY_REQUESTS) {
            return Messages.of("signIn.error.throttled");
        }
        return Messages.of(status.is4xxClientError() ? "error.pageNotFound" : "error.internal");
    }
}
