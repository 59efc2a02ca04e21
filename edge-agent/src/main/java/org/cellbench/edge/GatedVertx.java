package org.cellbench.edge;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.DatagramChannel;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.net.TcpConfig;
import io.vertx.core.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * Makes a Vert.x whose servers pass each connection through a {@link Gate}. Its transport is the only place where Vert.x
 * shows a connection before the TLS handshake.
 */
final class GatedVertx {
    private static final long REVIEW_PERIOD_MS = 250;

    private GatedVertx() {}

    static Vertx create(Gate gate) {
        Vertx vertx = Vertx.builder()
                .with(new VertxOptions()
                        .setEventLoopPoolSize(1)
                        .setFileSystemOptions(new FileSystemOptions()
                                .setFileCachingEnabled(false)
                                .setClassPathResolvingEnabled(false)))
                .withTransport(new GatedNio(gate))
                .build();
        vertx.setPeriodic(REVIEW_PERIOD_MS, timer -> gate.review());
        return vertx;
    }

    private record GatedNio(Gate gate) implements Transport, io.vertx.core.spi.transport.Transport {
        @Override
        public void configure(TcpConfig config, boolean domainSocket, ServerBootstrap bootstrap) {
            NIO.implementation().configure(config, domainSocket, bootstrap);
            bootstrap.handler(gate);
        }

        @Override
        public String name() {
            return NIO.name();
        }

        @Override
        public boolean available() {
            return true;
        }

        @Override
        public @Nullable Throwable unavailabilityCause() {
            return null;
        }

        @Override
        public io.vertx.core.spi.transport.Transport implementation() {
            return this;
        }

        @Override
        public IoHandlerFactory ioHandlerFactory() {
            return NIO.implementation().ioHandlerFactory();
        }

        @Override
        @SuppressWarnings("deprecation") // Vert.x's interface still names this type.
        public DatagramChannel datagramChannel(io.netty.channel.socket.InternetProtocolFamily family) {
            return NIO.implementation().datagramChannel(family);
        }

        @Override
        public ChannelFactory<? extends DatagramChannel> datagramChannelFactory() {
            return NIO.implementation().datagramChannelFactory();
        }

        @Override
        public ChannelFactory<? extends Channel> channelFactory(boolean domainSocket) {
            return NIO.implementation().channelFactory(domainSocket);
        }

        @Override
        public ChannelFactory<? extends ServerChannel> serverChannelFactory(boolean domainSocket) {
            return NIO.implementation().serverChannelFactory(domainSocket);
        }
    }
}
