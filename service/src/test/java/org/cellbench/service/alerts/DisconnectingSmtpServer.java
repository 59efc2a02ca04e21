package org.cellbench.service.alerts;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.cellbench.service.testing.Api;

/** An SMTP server that hears one letter out, says its last word and hangs up, as GreenMail never would. */
final class DisconnectingSmtpServer {
    private DisconnectingSmtpServer() {}

    /** Waits for the letter, and returns it as it was sent. With an empty {@code finalReply}, it says nothing to it. */
    static String receiveOne(int port, String finalReply) throws IOException {
        int timeoutMs = (int) Api.TIMEOUT.toMillis();
        try (ServerSocket listener = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            listener.setSoTimeout(timeoutMs);
            try (Socket call = listener.accept()) {
                call.setSoTimeout(timeoutMs);
                BufferedReader in = new BufferedReader(new InputStreamReader(call.getInputStream(), US_ASCII));
                PrintStream out = new PrintStream(call.getOutputStream(), true, US_ASCII);
                out.print("220 Ready\r\n");
                while (!in.readLine().equals("DATA")) {
                    out.print("250 OK\r\n");
                }
                out.print("354 Go on\r\n");
                StringBuilder letter = new StringBuilder();
                for (String line = in.readLine(); !line.equals("."); line = in.readLine()) {
                    letter.append(line).append('\n');
                }
                out.print(finalReply.isEmpty() ? "" : finalReply + "\r\n");
                return letter.toString();
            }
        }
    }
}
