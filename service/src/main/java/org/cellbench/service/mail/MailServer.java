package org.cellbench.service.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.cellbench.service.web.BadSettingException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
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

    private final Properties smtp = new Properties();
    private final String host;
    private final int port;
    private final @Nullable String user;
    private final @Nullable String password;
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
        port = settings.getProperty("cellbench.mail.port", Integer.class, security.usualPort);
        user = emptyAsNull(settings.getProperty("cellbench.mail.user", ""));
        password = emptyAsNull(settings.getProperty("cellbench.mail.password", ""));
        // Required, not just offered: a password must never fall back to plain text.
        Stream.of("starttls.enable", "starttls.required")
                .forEach(name -> smtp.setProperty("mail.smtp." + name, String.valueOf(security == Security.STARTTLS)));
        smtp.setProperty("mail.smtp.ssl.enable", String.valueOf(security == Security.TLS));
        smtp.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        // It also makes the Message-ID, which would otherwise name this computer and its account.
        smtp.setProperty("mail.from", from);
        // Until the call is over, its answer is not on record.
        smtp.setProperty("mail.smtp.quitwait", "false");
        Stream.of("connectiontimeout", "timeout", "writetimeout")
                .forEach(name -> smtp.setProperty("mail.smtp." + name, PATIENCE_MS));
    }

    private static @Nullable String emptyAsNull(String setting) {
        return setting.isEmpty() ? null : setting;
    }

    final boolean isSet() {
        return !host.isEmpty();
    }

    String host() {
        return host;
    }

    /** {@code mayHandOver} is asked at the last moment at which the letter can still be called off. */
    SendOutcome send(String to, MailComposer.Letter letter, BooleanSupplier mayHandOver) {
        Session session = Session.getInstance(smtp);
        OutgoingMessage message = new OutgoingMessage(session, mayHandOver);
        try (Transport transport = session.getTransport("smtp")) {
            fill(message, to, letter);
            transport.connect(host, port, user, password);
            message.sendBy(transport);
            return SendOutcome.TAKEN;
        } catch (MessagingException e) {
            // A server that has said yes has the letter, however the call ends.
            return message.fate() == SendOutcome.Fate.TAKEN ? SendOutcome.TAKEN : SendOutcome.failed(message.fate(), e);
        }
    }

    /** Plain text only, so that nothing a user typed can be markup. */
    private void fill(MimeMessage message, String to, MailComposer.Letter letter) throws MessagingException {
        message.setFrom(from);
        message.setRecipients(MimeMessage.RecipientType.TO, to);
        message.setSubject(letter.subject().replaceAll("[\\p{Cc}\\v]", " "), UTF_8.name());
        message.setHeader("Auto-Submitted", "auto-generated");
        message.setText(letter.body(), UTF_8.name());
        message.saveChanges();
    }
}
