package org.cellbench.service.forms;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;

/** Finds the page on which a form was filled in. */
public final class FormOrigin {
    /** A page that answers a POST has no address of its own, so its forms name the page that came before it. */
    static final String PAGE_FIELD = "_page";

    private static final Pattern SCHEME_AND_HOST = Pattern.compile("^https?://[^/]*");

    /** A browser takes a second slash, or a backslash, for the start of another host's name. */
    private static final Pattern OWN_PATH = Pattern.compile("/(?!/)[!-~&&[^\\\\]]{0,2000}");

    private FormOrigin() {}

    /** Returns the path and query that open the page again. They never lead to another host. */
    public static String page(HttpServletRequest request) {
        return Optional.ofNullable(request.getParameter(PAGE_FIELD))
                .filter(OWN_PATH.asMatchPredicate())
                .or(() -> Optional.ofNullable(request.getHeader(HttpHeaders.REFERER))
                        .map(address -> SCHEME_AND_HOST.matcher(address).replaceFirst(""))
                        .filter(OWN_PATH.asMatchPredicate()))
                .or(() -> Optional.of(request.getRequestURI()).filter(OWN_PATH.asMatchPredicate()))
                .orElse("/");
    }

    /** Browsers send {@code Sec-Fetch-Site} only over TLS or to localhost, but {@code Origin} with every POST. */
    public static boolean isAnotherSite(HttpServletRequest request) {
        String relation = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (relation != null) {
            return !relation.equals("same-origin");
        }
        return origin != null && !origin.endsWith("://" + request.getHeader(HttpHeaders.HOST));
    }
}
