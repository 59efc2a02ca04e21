package org.cellbench.service.mail;

import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.cellbench.service.mail.SendOutcome.Status;

/**
 * A message that tracks whether the server accepted it. A server accepts one only at the dot that ends it (RFC 5321,
 * 4.1.1.4), so the outcome is in doubt only between that dot and the reply.
 */
final class OutgoingMessage extends MimeMessage {
    private static final Pattern REFUSAL = Pattern.compile("[45]\\d\\d");

    private final BooleanSupplier mayEnd;
    private Status status = Status.NOT_ACCEPTED;

    /** {@code mayEnd} is called just before the dot. If it returns false, the connection is dropped instead. */
    OutgoingMessage(Session session, BooleanSupplier mayEnd) {
        super(session);
        this.mayEnd = mayEnd;
    }

    Status status() {
        return status;
    }

    void sendBy(Transport transport) throws MessagingException {
        try {
            transport.sendMessage(this, getAllRecipients());
            status = Status.ACCEPTED;
        } catch (SendFailedException e) {
            // The exception's message is the server's reply. A dropped connection throws this exception too.
            if (REFUSAL.matcher(String.valueOf(e.getMessage())).lookingAt()) {
                status = Status.NOT_ACCEPTED;
            }
            throw e;
        }
    }

    /** The transport calls this once the server has accepted DATA, and sends the dot next. */
    @Override
    public void writeTo(OutputStream out, String[] ignoredHeaders) throws IOException, MessagingException {
        super.writeTo(out, ignoredHeaders);
        // Only an IOException makes the transport disconnect. A QUIT would be read as part of the mail.
        try {
            status = mayEnd.getAsBoolean() ? Status.IN_DOUBT : Status.CANCELLED;
        } catch (RuntimeException e) {
            throw new IOException(e);
        }
        if (status == Status.CANCELLED) {
            throw new IOException("Withdrawn");
        }
    }
}
