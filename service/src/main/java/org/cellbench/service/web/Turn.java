package org.cellbench.service.web;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.NioEndpoint;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One thread's work on one HTTP connection. Any other thread may cut it off. */
final class Turn {
    private static final Logger LOG = LoggerFactory.getLogger(Turn.class);
    private static final ThreadLocal<@Nullable Turn> CURRENT = new ThreadLocal<>();

    private final SocketWrapperBase<NioChannel> connection;
    private final Gate gate;

    /** Tomcat gives a closed connection's buffers to another one, but never its socket. */
    private final @Nullable SocketChannel socket;

    Turn(SocketWrapperBase<NioChannel> connection, Gate gate) {
        this.connection = connection;
        this.gate = gate;
        socket = connection.getSocket().getIOChannel();
    }

    static Optional<Turn> current() {
        return Optional.ofNullable(CURRENT.get());
    }

    /**
     * Tomcat asks to hear of a socket only while it has nothing to read from it, or cannot write to it. A new socket does
     * not count until Tomcat has begun to watch it, because closing it before then makes Tomcat log an error.
     */
    static boolean waitsForClient(SocketWrapperBase<NioChannel> connection) {
        SocketChannel socket = connection.getSocket().getIOChannel();
        return ((NioEndpoint.NioSocketWrapper) connection).interestOps() != 0
                && socket != null
                && socket.isRegistered();
    }

    void run(Runnable work) {
        CURRENT.set(this);
        try {
            work.run();
        } finally {
            CURRENT.remove();
        }
    }

    void signedIn() {
        gate.signedIn(connection, this);
    }

    boolean isStalled() {
        return waitsForClient(connection);
    }

    String address() {
        return socket == null ? "" : String.valueOf(socket.socket().getInetAddress());
    }

    /** Shutting the socket down wakes a thread that waits on it, which closing it would not. Tomcat then closes it. */
    void cut() {
        try {
            if (socket != null) {
                socket.shutdownInput().shutdownOutput();
            }
        } catch (IOException e) {
            LOG.debug("The connection had ended already", e);
        }
    }
}
