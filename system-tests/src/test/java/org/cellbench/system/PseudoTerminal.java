package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellbench.service.testing.Api;

/** A serial port at {@code link}, made by socat, whose far end the test holds. Closing it is pulling the plug. */
final class PseudoTerminal implements AutoCloseable {
    private final Process socat;
    private final StringBuilder heard = new StringBuilder();

    PseudoTerminal(Path link) throws IOException {
        // By a short name, since socat gives commas and colons in a path a meaning.
        socat = new ProcessBuilder("socat", "pty,raw,echo=0,link=" + link.getFileName(), "stdio")
                .directory(link.getParent().toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        await().atMost(Api.TIMEOUT).until(() -> Files.exists(link));
    }

    synchronized void say(String text) throws IOException {
        socat.getOutputStream().write(text.getBytes(UTF_8));
        socat.getOutputStream().flush();
    }

    /** All that has been written to the port. */
    synchronized String heard() throws IOException {
        InputStream in = socat.getInputStream();
        return heard.append(new String(in.readNBytes(in.available()), UTF_8)).toString();
    }

    @Override
    public void close() throws InterruptedException {
        socat.destroy();
        socat.waitFor();
    }
}
