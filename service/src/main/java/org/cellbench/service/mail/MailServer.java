package org.cellbench.service.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The SMTP server that {@code cellbench.mail.*} names, if it names one. */
@Component
class MailServer {
    private static final String TIMEOUT_MS = "15000";

    private final Properties smtp = new Properties();

    private final MailProperties settings;

    MailServer(MailProperties settings) {
        this.settings = settings;
        // STARTTLS is required rather than optional, so that a password is never sent as plain text.
        Stream.of("starttls.enable", "starttls.required")
                .forEach(name -> smtp.setProperty(
                        "mail.smtp." + name, String.valueOf(settings.security().equals("starttls"))));
        smtp.setProperty(
                "mail.smtp.ssl.enable", String.valueOf(settings.security().equals("tls")));
        smtp.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        // This also sets the Message-ID, which would otherwise name this computer and its account.
        smtp.setProperty("mail.from", settings.from());
        // The outcome is recorded only after the connection closes, so closing must not wait.
        smtp.setProperty("mail.smtp.quitwait", "false");
        Stream.of("connectiontimeout", "timeout", "writetimeout")
                .forEach(name -> smtp.setProperty("mail.smtp." + name, TIMEOUT_MS));
    }

    private static @Nullable String emptyAsNull(String setting) {
        return setting.isEmpty() ? null : setting;
    }

    boolean isSet() {
        return !host().isEmpty();
    }

    String host() {
        return settings.host();
    }

    /** {@code maySend} is called at the last moment at which the mail can still be cancelled. */
    SendOutcome send(String to, MailComposer.MailText text, BooleanSupplier maySend) {
        Session session = Session.getInstance(smtp);
        OutgoingMessage message = new OutgoingMessage(session, maySend);
        try (Transport transport = session.getTransport("smtp")) {
            fill(message, to, text);
            transport.connect(
                    host(), settings.portOrUsual(), emptyAsNull(settings.user()), emptyAsNull(settings.password()));
            message.sendBy(transport);
            return SendOutcome.ACCEPTED;
        } catch (MessagingException e) {
            // A server that has accepted the mail has it, however the connection ends.
            return message.status() == SendOutcome.Status.ACCEPTED
                    ? SendOutcome.ACCEPTED
                    : SendOutcome.failed(message.status(), e);
        }
    }

    /** Mails are plain text, so that nothing a user typed can become markup. */
    private void fill(MimeMessage message, String to, MailComposer.MailText text) throws MessagingException {
        message.setFrom(settings.from());
        message.setRecipients(MimeMessage.RecipientType.TO, to);
        message.setSubject(text.subject().replaceAll("[\\p{Cc}\\v]", " "), UTF_8.name());
        message.setHeader("Auto-Submitted", "auto-generated");
        message.setText(text.body(), UTF_8.name());
        message.saveChanges();
    }
}
