package org.cellbench.service.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.NioEndpoint;
import org.apache.tomcat.util.net.SocketBufferHandler;
import org.junit.jupiter.api.Test;

class TurnTest {
    /** In a flood, Tomcat's poller can fall a whole waiting room behind the thread that accepts. These are its steps. */
    @Test
    void aNewConnectionCannotBeClosedForIdlingUntilTomcatWatchesIt() throws IOException {
        try (SocketChannel socket = SocketChannel.open();
                Selector poller = Selector.open()) {
            NioChannel channel = new NioChannel(new SocketBufferHandler(1, 1, false));
            var connection = new NioEndpoint.NioSocketWrapper(channel, new NioEndpoint());
            channel.reset(socket, connection);
            connection.interestOps(SelectionKey.OP_READ);
            assertThat(Turn.waitsForClient(connection)).isFalse();

            socket.configureBlocking(false).register(poller, SelectionKey.OP_READ);
            assertThat(Turn.waitsForClient(connection)).isTrue();

            connection.interestOps(0);
            assertThat(Turn.waitsForClient(connection)).isFalse();
        }
    }
}
