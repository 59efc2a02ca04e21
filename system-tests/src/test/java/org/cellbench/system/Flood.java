package org.cellbench.system;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;

/** Connections to ports of this computer that send the beginning of something, and then stay open and silent. */
final class Flood implements AutoCloseable {
    private final List<Socket> sockets = new ArrayList<>();

    void open(int port, int connections, byte[] beginning) throws IOException {
        for (int i = 0; i < connections; i++) {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
            sockets.add(socket);
            try {
                socket.getOutputStream().write(beginning);
            } catch (SocketException closed) {
                // The server may close it before it has sent everything.
            }
        }
    }

    @Override
    public void close() throws IOException {
        for (Socket each : sockets) {
            each.close();
        }
    }
}
