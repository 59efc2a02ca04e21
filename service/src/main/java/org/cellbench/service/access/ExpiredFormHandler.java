package org.cellbench.service.access;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Serializable;
import java.util.stream.Stream;
import org.cellbench.service.forms.FormOrigin;
import org.cellbench.service.forms.KeptForm;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.Role;
import org.cellbench.service.uploads.UploadedFile;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.AccessDeniedHandler;
import org.springframework.security.web.authentication.SavedRequestAwareAuthenticationSuccessHandler;
import org.springframework.security.web.csrf.CsrfException;
import org.springframework.security.web.savedrequest.RequestCache;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.FlashMap;
import org.springframework.web.servlet.support.SessionFlashMapManager;

/**
 * Keeps a form whose CSRF token belongs to a session that has ended. The form is not acted on. Its page is opened and
 * filled in again, after a sign-in if needed, and the user sends it with a valid token.
 */
@Component
class ExpiredFormHandler extends SavedRequestAwareAuthenticationSuccessHandler implements AccessDeniedHandler {
    private record Waiting(KeptForm form, String page) implements Serializable {}

    private static final String WAITING = Waiting.class.getName();

    /** This limits what an anonymous client can store. The largest bank's readings take half of it. */
    private static final int MAX_CHARS = 64 << 10;

    private final AnonymousSessions anonymous;
    private final RequestCache wantedPage = SignInCookies.wantedPage();

    ExpiredFormHandler(AnonymousSessions anonymous) {
        this.anonymous = anonymous;
        setRequestCache(wantedPage);
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException {
        if (!(denial instanceof CsrfException) || !isOwnForm(request) || sizeChars(request) > MAX_CHARS) {
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
            return;
        }
        boolean signedIn = Caller.current().is(Role.VIEWER);
        Waiting waiting = new Waiting(KeptForm.of(request, true), FormOrigin.page(request));
        if (request.getServletPath().equals("/login")) {
            response.sendRedirect(signedIn ? "/" : "/login?stale");
        } else if (signedIn) {
            giveBack(waiting, request, response);
        } else if (request.getServletPath().equals("/logout")) {
            response.sendRedirect("/login?logout");
        } else if (request.getSession(false) != null || anonymous.makeRoom()) {
            request.getSession().setAttribute(WAITING, waiting);
            response.sendRedirect("/login?expired");
        } else {
            response.sendRedirect("/login?notKept");
        }
    }

    /** A form from another site is not kept, because that site could then fill one in for the user. */
    private static boolean isOwnForm(HttpServletRequest request) {
        return request.getMethod().equals("POST")
                && !UploadedFile.isMultipart(request)
                && !FormOrigin.isAnotherSite(request)
                && request.getHeader("HX-Request") == null
                && !FormToken.of(request).isEmpty();
    }

    private static long sizeChars(HttpServletRequest request) {
        return request.getParameterMap().entrySet().stream()
                .flatMapToLong(field -> Stream.of(field.getValue())
                        .mapToLong(value -> 1L + field.getKey().length() + value.length()))
                .sum();
    }

    @Override
    public void onAuthenticationSuccess(HttpServletRequest request, HttpServletResponse response, Authentication user)
            throws ServletException, IOException {
        // This clears the cookie in the answer. The request still has it.
        wantedPage.removeRequest(request, response);
        if (request.getSession().getAttribute(WAITING) instanceof Waiting waiting) {
            request.getSession().removeAttribute(WAITING);
            giveBack(waiting, request, response);
        } else {
            super.onAuthenticationSuccess(request, response, user);
        }
    }

    private static void giveBack(Waiting waiting, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FlashMap flash = new FlashMap();
        flash.put(KeptForm.ATTRIBUTE, waiting.form());
        flash.setTargetRequestPath(waiting.page().replaceFirst("\\?.*", ""));
        new SessionFlashMapManager().saveOutputFlashMap(flash, request, response);
        response.sendRedirect(waiting.page());
    }
}
