package org.cellbench.service.access;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;

/** The CSRF token as a request gives it. Spring Security masks it afresh for each page, so it also tells pages apart. */
final class FormToken {
    private FormToken() {}

    /** Empty if it gives none. */
    static String of(HttpServletRequest request) {
        return requireNonNullElse(
                request.getHeader("X-CSRF-TOKEN"), requireNonNullElse(request.getParameter("_csrf"), ""));
    }
}
