package org.cellbench.service.support;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.cellbench.diagnostics.tables.TableFile;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Sees a request before anything reads its body. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
class UploadFilter extends OncePerRequestFilter {
    private static final long FORM_OVERHEAD_BYTES = 64 << 10;

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (request.getContentLengthLong() > TableFile.MAX_BYTES + FORM_OVERHEAD_BYTES) {
            response.sendError(HttpStatus.CONTENT_TOO_LARGE.value());
            return;
        }
        if (request.getRequestURI().startsWith("/api/v1/imports/") && !Uploaded.isMultipart(request)) {
            // curl labels any body as a form. Claiming the stream keeps the server from parsing the file as one.
            request.getInputStream();
        }
        chain.doFilter(request, response);
    }
}
