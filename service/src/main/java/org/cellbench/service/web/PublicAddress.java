package org.cellbench.service.web;

import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Where people reach the pages, for labels and mail. */
@Component
public class PublicAddress {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)https?://(localhost|127\\.[\\d.]+|\\[::1])(:\\d+)?");

    private final String configured;

    PublicAddress(@Value("${cellbench.public-url:}") String configured) {
        this.configured = configured.strip().replaceFirst("/+$", "");
        if (!this.configured.matches("|https?://[^\\s/]+")) {
            throw new BadSettingException("CELLBENCH_PUBLIC_URL must be an address such as http://192.168.1.10:8080");
        }
    }

    public Optional<String> configured() {
        return Optional.of(configured).filter(url -> !url.isEmpty());
    }

    /** Within a request, whose own address serves if none is set. */
    public String url() {
        return configured()
                .orElseGet(() ->
                        ServletUriComponentsBuilder.fromCurrentContextPath().toUriString());
    }

    public boolean isOnlyThisComputer() {
        return LOOPBACK.matcher(url()).matches();
    }
}
