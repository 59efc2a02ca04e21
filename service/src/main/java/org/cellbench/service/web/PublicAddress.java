package org.cellbench.service.web;

import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Where people reach the pages, for labels and mail. */
@ConfigurationProperties("cellbench")
public record PublicAddress(@DefaultValue("") String publicUrl) {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)https?://(localhost|127\\.[\\d.]+|\\[::1])(:\\d+)?");

    public PublicAddress {
        publicUrl = publicUrl.strip().replaceFirst("/+$", "");
        if (!publicUrl.matches("|https?://[^\\s/]+")) {
            throw new BadSettingException("CELLBENCH_PUBLIC_URL must be an address such as http://192.168.1.10:8080");
        }
    }

    public Optional<String> configured() {
        return Optional.of(publicUrl).filter(url -> !url.isEmpty());
    }

    /** Falls back to the current request's address if none is set. */
    public String url() {
        return configured()
                .orElseGet(() ->
                        ServletUriComponentsBuilder.fromCurrentContextPath().toUriString());
    }

    public boolean isOnlyThisComputer() {
        return LOOPBACK.matcher(url()).matches();
    }
}
