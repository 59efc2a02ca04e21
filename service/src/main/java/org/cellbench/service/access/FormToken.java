package org.cellbench.service.access;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;

/** Reads a request's CSRF token. Spring Security masks it anew for each page, so it also identifies the page. */
final class FormToken {
    private FormToken() {}

    /** Returns an empty string if the request has no token. */
    static String of(HttpServletRequest request) {
        return requireNonNullElse(
                request.getHeader("X-CSRF-TOKEN"), requireNonNullElse(request.getParameter("_csrf"), ""));
    }
}
