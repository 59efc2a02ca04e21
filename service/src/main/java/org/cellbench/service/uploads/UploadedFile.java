package org.cellbench.service.uploads;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.input.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartRequest;
import org.springframework.web.util.WebUtils;

/** A file that someone sent, on disk until it is closed. */
public record UploadedFile(Path path, String name) implements AutoCloseable {
    private static final int NAME_CHARS = 200;

    /** Takes the request's body, or the first file of its form. */
    public static UploadedFile from(HttpServletRequest request, @Nullable String name) throws IOException {
        MultipartRequest form = WebUtils.getNativeRequest(request, MultipartRequest.class);
        if (form == null) {
            return of(request.getInputStream(), name);
        }
        MultipartFile file = form.getFileMap().values().stream()
                .findFirst()
                .orElseThrow(() -> RefusedException.invalid("file", "upload.error.noFile"));
        return of(file.getInputStream(), name != null ? name : file.getOriginalFilename());
    }

    public static boolean isMultipart(HttpServletRequest request) {
        return requireNonNullElse(request.getContentType(), "")
                .toLowerCase(Locale.ROOT)
                .startsWith("multipart/");
    }

    private static UploadedFile of(InputStream in, @Nullable String name) throws IOException {
        String plain = requireNonNullElse(name, "")
                .replaceFirst("(?s).*[/\\\\]", "")
                .codePoints()
                .filter(point -> !Character.isISOControl(point) && Character.getType(point) != Character.SURROGATE)
                .limit(NAME_CHARS)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
        try (in) {
            return new UploadedFile(TableFile.spool(in), plain.isBlank() ? "log" : plain);
        } catch (UnreadableFileException e) {
            throw RefusedException.unreadable(e);
        }
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(path);
    }
}
