package org.cellbench.edge;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.SocketChannel;
import io.vertx.core.net.SocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.cellbench.protocol.internal.WaitingRoom;

/**
 * Limits the connections that have not signed in: their number, their time, and the bytes that they have sent. While
 * it is full it accepts nothing, so newcomers wait in the operating system's queue and cost no memory.
 */
@ChannelHandler.Sharable
@SuppressWarnings("FutureReturnValueIgnored") // A close is seen through the channel's own future.
final class Gate extends ChannelInboundHandlerAdapter {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

    /** This is shared rather than small for each, because any client id is accepted, and one may have 64 KB. */
    private static final long MOST_BYTES = 4 << 20;

    private record Link(String remoteHost, int remotePort, String localHost, int localPort) {
        static Link of(SocketAddress remote, SocketAddress local) {
            return new Link(remote.hostAddress(), remote.port(), local.hostAddress(), local.port());
        }
    }

    private final int places;
    private final EdgeMeters meters;
    private final WaitingRoom<Stranger> room;
    private final Map<Link, Stranger> byLink = new HashMap<>();
    private final Set<Channel> pausedPorts = new HashSet<>();

    /** This includes those that are being closed, since they still hold memory. */
    private int open;

    private long heldBytes;

    Gate(int places, EdgeMeters meters) {
        this.places = places;
        this.meters = meters;
        room = new WaitingRoom<>(places, System::nanoTime);
    }

    /** A listening channel reads the connections that it has accepted. */
    @Override
    public synchronized void channelRead(ChannelHandlerContext port, Object accepted) {
        SocketChannel channel = (SocketChannel) accepted;
        Stranger stranger = new Stranger(channel);
        channel.pipeline().addFirst(stranger);
        open++;
        byLink.put(stranger.link, stranger);
        room.enter(stranger, stranger.link.remoteHost());
        port.fireChannelRead(channel);
        channel.closeFuture().addListener(closed -> release(stranger));
        if (open >= places) {
            pausedPorts.add(port.channel());
            port.channel().config().setAutoRead(false);
            makeRoom();
        }
    }

    /** This must be called on the connection's event loop. */
    synchronized void signedIn(SocketAddress remote, SocketAddress local) {
        Stranger stranger = byLink.get(Link.of(remote, local));
        if (stranger != null) {
            room.signedIn(stranger);
            release(stranger);
            stranger.channel.pipeline().remove(stranger);
        }
    }

    synchronized int waiting() {
        return open;
    }

    synchronized void review() {
        room.waiting().stream()
                .takeWhile(stranger -> room.hasWaited(stranger, LONGEST_WAIT))
                .forEach(stranger -> close(stranger, EdgeMeters.Refusal.NO_LOGIN));
        makeRoom();
    }

    private void makeRoom() {
        for (var next = room.nextToClose(any -> true); next.isPresent(); next = room.nextToClose(any -> true)) {
            close(next.get(), EdgeMeters.Refusal.CROWDED);
        }
    }

    private synchronized void count(Stranger sender, int bytes) {
        if (!sender.equals(byLink.get(sender.link))) {
            return;
        }
        sender.bytes += bytes;
        heldBytes += bytes;
        while (heldBytes > MOST_BYTES) {
            close(
                    Collections.max(room.waiting(), Comparator.comparingLong(each -> each.bytes)),
                    EdgeMeters.Refusal.CROWDED);
        }
    }

    private void close(Stranger stranger, EdgeMeters.Refusal reason) {
        meters.refused(reason);
        forget(stranger);
        // Closing from the pipeline's head skips TLS's farewell, which would wait for the other side.
        ChannelHandlerContext head = stranger.channel.pipeline().context(stranger);
        if (head != null) {
            head.close();
        }
    }

    private void forget(Stranger stranger) {
        room.leave(stranger);
        byLink.remove(stranger.link, stranger);
        heldBytes -= stranger.bytes;
        stranger.bytes = 0;
    }

    private synchronized void release(Stranger stranger) {
        if (stranger.released) {
            return;
        }
        stranger.released = true;
        forget(stranger);
        if (--open < places) {
            pausedPorts.forEach(port -> port.config().setAutoRead(true));
            pausedPorts.clear();
        }
    }

    /** Counts a connection's bytes as they come off the wire. */
    private final class Stranger extends ChannelInboundHandlerAdapter {
        final SocketChannel channel;
        final Link link;
        long bytes;
        boolean released;

        Stranger(SocketChannel channel) {
            this.channel = channel;
            link = Link.of(
                    SocketAddress.inetSocketAddress(channel.remoteAddress()),
                    SocketAddress.inetSocketAddress(channel.localAddress()));
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object read) {
            count(this, ((ByteBuf) read).readableBytes());
            context.fireChannelRead(read);
        }
    }
}
