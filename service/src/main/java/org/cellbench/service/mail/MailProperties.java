package org.cellbench.service.mail;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.cellbench.service.web.BadSettingException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The SMTP server. With no host, no mail is sent. */
@ConfigurationProperties("cellbench.mail")
record MailProperties(
        @DefaultValue("") String host,
        @Nullable Integer port,
        @DefaultValue("starttls") String security,
        @DefaultValue("") String user,
        @DefaultValue("") String password,
        @DefaultValue("") String from,
        Duration retryAfter) {
    private static final Map<String, Integer> USUAL_PORTS = Map.of("starttls", 587, "tls", 465, "none", 25);

    MailProperties {
        host = host.strip();
        from = from.strip();
        security = security.toLowerCase(Locale.ROOT);
        if (!host.isEmpty() && from.isEmpty()) {
            throw new BadSettingException("CELLBENCH_MAIL_HOST is set, so CELLBENCH_MAIL_FROM must be too");
        } else if (!USUAL_PORTS.containsKey(security)) {
            throw new BadSettingException("CELLBENCH_MAIL_SECURITY must be starttls, tls or none");
        }
    }

    int portOrUsual() {
        return requireNonNullElse(port, USUAL_PORTS.get(security));
    }

    @Override
    public String toString() {
        return host;
    }
}
