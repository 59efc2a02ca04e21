package org.cellbench.service.access;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;

/** Reads a request's CSRF token. Spring Security masks it anew for each page, so it also identifies the page. */
final class FormToken {
    static final String HEADER = "X-CSRF-TOKEN";

    private FormToken() {}

    /** Returns an empty string if the request has no token. */
    static String of(HttpServletRequest request) {
        return requireNonNullElse(request.getHeader(HEADER), requireNonNullElse(request.getParameter("_csrf"), ""));
    }
}
