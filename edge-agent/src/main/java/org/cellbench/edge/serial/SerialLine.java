package org.cellbench.edge.serial;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One open port, 8N1. For one thread. */
public final class SerialLine implements AutoCloseable {
    private static final int READ_WAIT_MS = 100;
    private static final int WRITE_WAIT_MS = 2_000;
    private static final int LONGEST_LINE_BYTES = 1_024;
    private static final int PERMISSION_DENIED = 13;

    private final SerialPort port;
    private final String name;
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
    private final byte[] buffer = new byte[1_024];

    private SerialLine(SerialPort port, String name) {
        this.port = port;
        this.name = name;
    }

    public static SerialLine open(String name, int baud) throws IOException {
        // For a path that is not there, the library would try the device of the same name in /dev.
        if (name.contains("/") && !Files.exists(Path.of(name))) {
            throw new IOException("there is no serial port " + name + "; is the tester plugged in?");
        }
        try {
            SerialPort port = SerialPort.getCommPort(name);
            port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
            port.setComPortTimeouts(
                    SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING,
                    READ_WAIT_MS,
                    WRITE_WAIT_MS);
            if (!port.openPort()) {
                throw new IOException("cannot open " + name
                        + (port.getLastErrorCode() == PERMISSION_DENIED
                                ? ": permission denied; on Debian, join the group dialout"
                                : ": it is in use, or is no serial port"));
            }
            return new SerialLine(port, name);
        } catch (SerialPortInvalidPortException e) {
            throw new IOException("there is no serial port " + name, e);
        }
    }

    /** Runs {@code task} as the JVM ends, before the library unloads and no port can be written any more. */
    public static void beforeUnload(Runnable task) {
        SerialPort.addShutdownHook(new Thread(task, "serial-shutdown"));
    }

    /** The lines that were completed within a tenth of a second. Bytes are read as Latin-1, so none is invalid. */
    public List<String> readLines() throws IOException {
        int count = port.readBytes(buffer, buffer.length);
        if (count < 0) {
            throw unplugged();
        }
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (buffer[i] != '\n' && buffer[i] != '\r' && partial.size() < LONGEST_LINE_BYTES) {
                partial.write(buffer[i]);
            } else if (partial.size() > 0) {
                lines.add(partial.toString(ISO_8859_1));
                partial.reset();
            }
        }
        return lines;
    }

    public void write(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        if (port.writeBytes(bytes, bytes.length) != bytes.length) {
            throw unplugged();
        }
    }

    private IOException unplugged() {
        return new IOException(name + " was unplugged");
    }

    @Override
    public void close() {
        port.closePort();
    }
}
