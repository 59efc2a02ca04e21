package org.cellbench.service.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.util.Properties;
import java.util.stream.Stream;
import org.cellbench.service.support.BadSettingException;
import org.springframework.core.env.Environment;
import org.springframework.mail.MailException;
import org.springframework.mail.MailPreparationException;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.stereotype.Component;

/** The SMTP server that {@code cellbench.mail.*} names, if it names one. */
@Component
class MailServer {
    private static final String PATIENCE_MS = "15000";

    private enum Security {
        STARTTLS(587),
        TLS(465),
        NONE(25);

        private final int usualPort;

        Security(int usualPort) {
            this.usualPort = usualPort;
        }
    }

    private final JavaMailSenderImpl sender = new JavaMailSenderImpl();
    private final String host;
    private final String from;

    MailServer(Environment settings) {
        host = settings.getProperty("cellbench.mail.host", "").strip();
        from = settings.getProperty("cellbench.mail.from", "").strip();
        if (isSet() && from.isEmpty()) {
            throw new BadSettingException("CELLBENCH_MAIL_HOST is set, so CELLBENCH_MAIL_FROM must be too");
        }
        String wanted = settings.getProperty("cellbench.mail.security", Security.STARTTLS.name());
        Security security = Stream.of(Security.values())
                .filter(each -> each.name().equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() -> new BadSettingException("CELLBENCH_MAIL_SECURITY must be starttls, tls or none"));
        sender.setHost(host);
        sender.setPort(settings.getProperty("cellbench.mail.port", Integer.class, security.usualPort));
        sender.setUsername(settings.getProperty("cellbench.mail.user"));
        sender.setPassword(settings.getProperty("cellbench.mail.password"));
        Properties smtp = sender.getJavaMailProperties();
        // Required, not just offered: a password must never fall back to plain text.
        Stream.of("starttls.enable", "starttls.required")
                .forEach(name -> smtp.setProperty("mail.smtp." + name, String.valueOf(security == Security.STARTTLS)));
        smtp.setProperty("mail.smtp.ssl.enable", String.valueOf(security == Security.TLS));
        smtp.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        // It also makes the Message-ID, which would otherwise name this computer and its account.
        smtp.setProperty("mail.from", from);
        Stream.of("connectiontimeout", "timeout", "writetimeout")
                .forEach(name -> smtp.setProperty("mail.smtp." + name, PATIENCE_MS));
    }

    final boolean isSet() {
        return !host.isEmpty();
    }

    String host() {
        return host;
    }

    /** Plain text only, so that nothing a user typed can be markup. */
    void send(String to, Letters.Letter letter) throws MailException {
        MimeMessage message = sender.createMimeMessage();
        try {
            message.setFrom(from);
            message.setRecipients(MimeMessage.RecipientType.TO, to);
            message.setSubject(letter.subject().replaceAll("[\\p{Cc}\\v]", " "), UTF_8.name());
            message.setHeader("Auto-Submitted", "auto-generated");
            message.setText(letter.body(), UTF_8.name());
        } catch (MessagingException e) {
            throw new MailPreparationException(e);
        }
        sender.send(message);
    }
}
