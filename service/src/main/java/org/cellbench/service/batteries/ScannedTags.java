package org.cellbench.service.batteries;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a scanner types: a bar code's tag, or the address on one of our QR labels. */
public final class ScannedTags {
    /** Any host will do, so that labels outlive a change of address. */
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
