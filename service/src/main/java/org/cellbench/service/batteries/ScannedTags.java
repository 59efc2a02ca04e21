package org.cellbench.service.batteries;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the tag in what a scanner types, which is a bar code's text or the address on a QR label. */
public final class ScannedTags {
    /** Any host matches, so that labels still work after the service's address changes. */
    private static final Pattern LABEL = Pattern.compile("(?i)https?://[^/]+/batteries/([^/?#]+)");

    private ScannedTags() {}

    public static String tagIn(String typed) {
        Matcher label = LABEL.matcher(typed.strip());
        try {
            return label.matches() ? URLDecoder.decode(label.group(1), UTF_8) : typed.strip();
        } catch (IllegalArgumentException brokenEscape) {
            return typed.strip();
        }
    }
}
